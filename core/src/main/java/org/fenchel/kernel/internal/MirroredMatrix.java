package org.fenchel.kernel.internal;

import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;

/** A matrix on the device with a copy on the host. On the host they are the same array. */
public final class MirroredMatrix {
  public final Dense device;
  public final Dense host;

  public MirroredMatrix(int rows, int columns, Precision precision, Workspace workspace) {
    device = workspace.zeros(Shape.of(rows, columns), precision);
    host = device.device() == Device.HOST ? device : Dense.onHost(device.shape(), precision);
  }

  /** Copies the first rows to the device, and returns them there. */
  public Dense upload(int rows) {
    if (device.device() != Device.HOST) {
      device.slice(0, rows).send(host);
    }
    return device.slice(0, rows);
  }

  /** Copies the first rows to the host. */
  public void download(int rows) {
    if (device.device() != Device.HOST) {
      device.storage().read(0, host.storage().hostArray(), 0, rows * device.columns());
    }
  }

  /** Copies a row of the host's copy to an array. */
  public void readRow(int row, double[] target) {
    for (int j = 0; j < target.length; j++) {
      target[j] = host.get(row * target.length + j);
    }
  }
}
