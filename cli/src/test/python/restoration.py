"""Makes restoration problems with NumPy and SciPy, and judges answers to them.

blur CLEAN.png FOLDER    write crop.npy and blurred.npy; print the best PSNR of Wiener and
                         Richardson-Lucy, as they are and with mirrored borders
periodic F.npy U.npy PSF.npy LAMBDA    print the objective of a periodic deconvolution
scan CLEAN.png FOLDER LAYOUT           write kspace.npy and mask.npy; print zero filling's PSNR
mri FOLDER U.npy LAYOUT LAMBDA         print the objective of a reconstruction
"""

import sys

import numpy as np
from scipy import ndimage
from skimage import io, restoration


def psnr(u: np.ndarray, clean: np.ndarray) -> float:
    return float(-10 * np.log10(np.mean((u - clean) ** 2)))


def variation(u: np.ndarray) -> float:
    down = np.diff(u, axis=0, append=u[-1:])
    across = np.diff(u, axis=1, append=u[:, -1:])
    return float(np.sqrt(abs(down) ** 2 + abs(across) ** 2).sum())


def blur(source: str, folder: str) -> None:
    whole = io.imread(source) / 255
    top = whole.shape[0] // 2 - 96
    window = np.s_[top:, top:]
    clean = whole[window][:160, :160]
    blurred = ndimage.gaussian_filter(whole, 2)[window][:160, :160]
    blurred = blurred + np.random.default_rng(1).normal(0, 0.01, clean.shape)
    np.save(f"{folder}/crop.npy", clean)
    np.save(f"{folder}/blurred.npy", blurred)
    point = np.zeros((17, 17))
    point[8, 8] = 1
    psf = ndimage.gaussian_filter(point, 2, mode="constant")
    for pad in (0, 32):
        scores = []
        padded = np.pad(blurred, pad, mode="symmetric")
        frame = (slice(pad, pad + 160),) * 2
        for balance in np.geomspace(1e-4, 10, 21):
            scores.append(psnr(restoration.wiener(padded, psf, balance)[frame], clean))
        for count in (1, 3, 10, 20, 40, 80):
            u = restoration.richardson_lucy(padded.clip(1e-6), psf, count)
            scores.append(psnr(u[frame], clean))
        print(max(scores), end=" ")


def periodic(data: str, answer: str, kernel: str, weight: str) -> None:
    f, u, psf = (np.load(name).astype(float) for name in (data, answer, kernel))
    misfit = ndimage.convolve(u, psf / psf.sum(), mode="wrap") - f
    print((misfit**2).sum() / 2 + float(weight) * variation(u))


def transform(u: np.ndarray, layout: str) -> np.ndarray:
    k = np.fft.fft2(np.fft.ifftshift(u) if layout == "centred" else u, norm="ortho")
    return k if layout == "corner" else np.fft.fftshift(k)


def scan(source: str, folder: str, layout: str) -> None:
    clean = io.imread(source)[:255, :250] / 255
    y, x = np.meshgrid(*(np.fft.fftfreq(n) for n in clean.shape), indexing="ij")
    waits = (
        np.random.default_rng(1).exponential(size=clean.shape)
        * (0.02 + np.hypot(y, x)) ** 2
    )
    mask = waits <= np.quantile(waits, 0.3)
    print(psnr(abs(np.fft.ifft2(np.fft.fft2(clean) * mask)), clean))
    mask = mask if layout == "corner" else np.fft.fftshift(mask)
    np.save(f"{folder}/clean.npy", clean)
    np.save(f"{folder}/mask.npy", mask)
    np.save(
        f"{folder}/kspace.npy", (transform(clean, layout) * mask).astype(np.complex64)
    )


def mri(folder: str, answer: str, layout: str, weight: str) -> None:
    u = np.load(answer).astype(complex)
    misfit = (transform(u, layout) - np.load(f"{folder}/kspace.npy")) * np.load(
        f"{folder}/mask.npy"
    )
    print((abs(misfit) ** 2).sum() / 2 + float(weight) * variation(u))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
