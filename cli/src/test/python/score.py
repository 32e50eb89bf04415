"""Prints the objective, PSNR, SSIM and NMSE of a denoised .npy file.

Arguments: NOISY.npy DENOISED.npy CLEAN.png LAMBDA isotropic|anisotropic
"""

import sys

import numpy as np
from skimage import io, metrics

f, u = (np.atleast_3d(np.load(name)).astype(float) for name in sys.argv[1:3])
clean = np.atleast_3d(io.imread(sys.argv[3])) / 255
down = np.diff(u, axis=0, append=u[-1:])
across = np.diff(u, axis=1, append=u[:, -1:])
if sys.argv[5] == "isotropic":
    variation = np.sqrt((down**2 + across**2).sum(axis=2)).sum()
else:
    variation = (abs(down) + abs(across)).sum()
print(
    ((u - f) ** 2).sum() / 2 + float(sys.argv[4]) * variation,
    metrics.peak_signal_noise_ratio(clean, u, data_range=1),
    metrics.structural_similarity(clean, u, data_range=1, channel_axis=2),
    metrics.normalized_root_mse(clean, u) ** 2,
)
