package org.fenchel.linalg.internal;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;

/** Room on the host for a matrix whose shape changes. It grows rarely, and holds no values. */
public final class MatrixBuffer {
  private final Site host;
  private Dense room;

  public MatrixBuffer(Site host) {
    this.host = host;
    this.room = host.zeros(0);
  }

  /** Returns a matrix that starts at the beginning of its array. */
  public Dense matrix(int rows, int columns) {
    if (room.length() < rows * columns) {
      room = host.zeros(rows * columns + rows * columns / 2);
    }
    return room.view(0, Shape.of(rows, columns));
  }
}
