package org.fenchel.cli.internal.learn;

import java.io.IOException;

/** A cluster that cannot be reached, or that failed. The message is meant for the user. */
public final class ClusterException extends IOException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message, Throwable cause) {
    super(message, cause);
  }
}
