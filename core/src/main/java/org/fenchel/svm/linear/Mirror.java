package org.fenchel.svm.linear;

import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;

/** A matrix on the device with a copy on the host. On the host they are the same array. */
final class Mirror {
  final Dense device;
  final Dense host;

  Mirror(int rows, int columns, Precision precision, Workspace workspace) {
    device = workspace.zeros(Shape.of(rows, columns), precision);
    host = device.device() == Device.HOST ? device : Dense.onHost(device.shape(), precision);
  }

  /** Copies the first rows to the device, and returns them there. */
  Dense upload(int rows) {
    if (device.device() != Device.HOST) {
      device.storage().write(0, host.storage().hostArray(), 0, rows * device.columns());
    }
    return device.slice(0, rows);
  }

  /** Copies the first rows to the host. */
  void download(int rows) {
    if (device.device() != Device.HOST) {
      device.storage().read(0, host.storage().hostArray(), 0, rows * device.columns());
    }
  }

  /** Copies a row of the host's copy to an array. */
  void readRow(int row, double[] target) {
    for (int j = 0; j < target.length; j++) {
      target[j] = host.get(row * target.length + j);
    }
  }
}
