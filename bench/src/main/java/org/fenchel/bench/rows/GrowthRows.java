package org.fenchel.bench.rows;

import java.io.IOException;
import java.util.List;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.Configuration;
import org.fenchel.bench.GrowthTrials;
import org.fenchel.bench.PeakMemory;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;

/** What ten times the input costs, from a size that is out of cache already. */
public final class GrowthRows {
  private static final double MOST = 12;

  private GrowthRows() {}

  public static void measure(ComparisonRun session) throws IOException, InterruptedException {
    for (GrowthTrials.Work work : GrowthTrials.Work.values()) {
      String sizes = Figures.count(10L * work.size) + " " + work.items;
      Row time = new Row(work.title + ", " + sizes).against("a tenth of them").atMost(MOST);
      Row memory =
          new Row(work.title.replace(", per iteration", "") + ", resident memory")
              .against("a tenth of them")
              .atMost(MOST);
      for (Configuration column : session.hosts().all()) {
        List<Object> java = column.with("-XX:MaxRAMPercentage=50").java(GrowthTrials.class);
        PeakMemory small = PeakMemory.of(java, work, work.size);
        PeakMemory large = PeakMemory.of(java, work, 10 * work.size);
        double seconds = large.run().number("seconds");
        time.cell(
            column.label(), Figures.seconds(seconds), seconds / small.run().number("seconds"));
        memory.cell(
            column.label(), Figures.megabytes(large.bytes()), large.bytes() / small.bytes());
      }
      session.add(time);
      session.add(memory);
    }
  }
}
