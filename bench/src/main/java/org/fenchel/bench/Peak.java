package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A process that succeeded, and its peak resident memory as GNU time measures it. */
record Peak(Timed run, double bytes) {
  static Peak of(Object... command) throws IOException, InterruptedException {
    Path report = Inputs.scratch("peak");
    Timed run = Timed.run("/usr/bin/time", "-f", "%M", "-o", report, List.of(command));
    return new Peak(run, 1024.0 * Long.parseLong(Files.readString(report).strip()));
  }
}
