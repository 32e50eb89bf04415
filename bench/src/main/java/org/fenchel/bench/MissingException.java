package org.fenchel.bench;

import java.io.IOException;
import org.fenchel.bench.report.Row;

/** A peer or a data set that is not on this machine. Its rows are reported as missing. */
public final class MissingException extends IOException {
  private static final long serialVersionUID = 1;

  public MissingException(String what) {
    super(what);
  }

  Row row(String work) {
    return new Row(work).against("**missing**: " + getMessage());
  }
}
