package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A process that succeeded, and its peak resident memory as GNU time measures it. */
public record PeakMemory(TimedProcess run, double bytes) {
  public static PeakMemory of(Object... command) throws IOException, InterruptedException {
    Path report = BenchmarkFiles.scratch("peak");
    TimedProcess run =
        TimedProcess.run("/usr/bin/time", "-f", "%M", "-o", report, List.of(command));
    return new PeakMemory(run, 1024.0 * Long.parseLong(Files.readString(report).strip()));
  }
}
