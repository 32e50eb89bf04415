package org.fenchel.kernel;

/** A GPU failed during a solve, or ran out of memory. The message says which, and what to do. */
public final class DeviceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean outOfMemory;

  /** Reports a failure in a whole sentence. */
  public DeviceException(String message, boolean outOfMemory) {
    super(message);
    this.outOfMemory = outOfMemory;
  }

  /** Returns whether the device had too little free memory, so that the host might succeed. */
  public boolean isOutOfMemory() {
    return outOfMemory;
  }
}
