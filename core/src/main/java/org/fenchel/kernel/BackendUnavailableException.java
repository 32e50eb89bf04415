package org.fenchel.kernel;

/** The back end that was asked for cannot run here. The message says what is missing. */
public final class BackendUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Reports that {@code backend} cannot run, for a reason that completes a sentence. */
  public BackendUnavailableException(Backend backend, String reason) {
    super("The " + backend + " back end is not available: " + reason + ".");
  }
}
