package org.fenchel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fenchel.bench.report.Page;
import org.fenchel.bench.report.ResultTable;
import org.fenchel.bench.report.Row;

/** Runs Fenchel beside its peers, one after the other on this machine, and writes the page. */
public final class Comparison {
  private static final Path PAGE = Path.of("docs", "performance.md");
  private static final String USAGE =
      """
      Usage: bench/run [--quick] [--list] [FILTER...]
             bench/run jmh [JMH OPTIONS]

      Runs the races whose name has a FILTER in it, or all, and rewrites each table of
      docs/performance.md whose races all ran.

        --quick  Takes a few minutes: the headline races, briefly, on one JDK.
                 Writes bench/target/performance.md instead.
        --list   Prints the names of the races.
      """;

  private final ComparisonRun session;
  private final Page page;
  private boolean sound = true;

  private Comparison(ComparisonRun session, Page page) {
    this.session = session;
    this.page = page;
  }

  /**
   * Exits 1 if a comparison failed or its sides were not equally accurate, and 2 for bad arguments.
   */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> filters = new ArrayList<>(List.of(arguments));
    boolean quick = filters.removeIf("--quick"::equals);
    boolean list = filters.removeIf("--list"::equals);
    if (filters.stream().anyMatch(word -> word.startsWith("-"))) {
      System.out.print(USAGE);
      System.exit(filters.contains("--help") ? 0 : 2);
    }
    for (String filter : filters) {
      if (Suite.RACES.stream().noneMatch(race -> race.name().contains(filter))) {
        System.err.println("No race has '" + filter + "' in its name. --list prints them.");
        System.exit(2);
      }
    }
    List<Suite.Race> races = Suite.select(filters, quick);
    if (list) {
      races.forEach(race -> System.out.println(race.name()));
      return;
    }
    Page page = new Page(quick ? blankPage(races) : PAGE);
    System.exit(new Comparison(new ComparisonRun(quick), page).run(races) ? 0 : 1);
  }

  private static Path blankPage(List<Suite.Race> races) throws IOException {
    StringBuilder text = new StringBuilder("# Performance, measured quickly\n");
    for (String table : Suite.byTable(races).keySet()) {
      text.append("\n## " + table + "\n\n<!-- " + table + " -->\n<!-- end -->\n");
    }
    return Files.writeString(Path.of("bench", "target", "performance.md"), text);
  }

  private boolean run(List<Suite.Race> races) throws IOException, InterruptedException {
    Map<String, List<Suite.Race>> tables = Suite.byTable(races);
    for (String table : tables.keySet()) {
      page.expect(table);
    }
    System.out.println(session.caption());
    for (Map.Entry<String, List<Suite.Race>> table : tables.entrySet()) {
      boolean whole = table.getValue().equals(Suite.byTable(Suite.RACES).get(table.getKey()));
      for (Suite.Race race : table.getValue()) {
        whole &= run(race);
      }
      List<Row> rows = session.takeRows();
      sound &= rows.stream().allMatch(Row::isEqual);
      if (whole || session.isQuick()) {
        page.write(new ResultTable(table.getKey(), session.caption(), rows));
      } else {
        System.out.println(
            "Left the table '" + table.getKey() + "' as it was: part of it did not run.");
      }
    }
    return sound;
  }

  /**
   * Returns whether the comparison has its rows. One that fails does not cost the others theirs.
   */
  private boolean run(Suite.Race race) throws InterruptedException {
    System.out.println(
        "\n" + race.name() + " (" + LocalTime.now(ZoneId.systemDefault()).withNano(0) + ")");
    try {
      race.trial().run(session);
    } catch (MissingException e) {
      session.add(e.row("`" + race.name() + "`"));
    } catch (IOException | RuntimeException e) {
      e.printStackTrace();
      sound = false;
      return false;
    }
    return true;
  }
}
