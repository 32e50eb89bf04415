package org.fenchel.cli.internal.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.fenchel.cli.internal.TableFlags;
import org.fenchel.io.portfolio.PriceOptions;
import org.fenchel.io.portfolio.PriceTable;
import org.fenchel.kernel.internal.Arguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a user can say of a table of prices. */
final class PriceFlags {
  @Option(
      names = "--input",
      paramLabel = "KIND",
      order = 30,
      description =
          "prices (default), returns (0.01 is 1%%), percent-returns, log-returns or gross-returns (1.01).")
  private String input = "prices";

  @Option(
      names = "--missing",
      paramLabel = "POLICY",
      order = 31,
      description =
          "drop-periods (default) uses the periods that every asset has. drop-assets first leaves out"
              + " assets that start late or end early. fill first carries prices over holes.")
  private String missing = "drop-periods";

  @Option(
      names = "--assets",
      paramLabel = "A,B",
      split = ",",
      hideParamSyntax = true,
      order = 32,
      description = "The columns to use, by name or number. Default: all but the date.")
  private List<String> assets = new ArrayList<>();

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      order = 33,
      description =
          "day-first or month-first, for dates like 01/02/2024. Default: told from the file.")
  private @Nullable String dates;

  @Option(
      names = "--periods-per-year",
      paramLabel = "K",
      order = 34,
      description = "For figures a year. Default: told from the dates, as 252 for trading days.")
  private @Nullable Double periodsPerYear;

  @Mixin private TableFlags form = new TableFlags();

  /** Returns the constant that a flag's word stands for, as day-first does for DAY_FIRST. */
  static <E extends Enum<E>> E choice(String flag, String word, E[] choices) {
    StringJoiner known = new StringJoiner(", ");
    for (E choice : choices) {
      if (spelling(choice).equalsIgnoreCase(word)) {
        return choice;
      }
      known.add(spelling(choice));
    }
    throw new IllegalArgumentException(flag + " is one of " + known + ", not '" + word + "'.");
  }

  static String spelling(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private enum Order {
    DAY_FIRST,
    MONTH_FIRST
  }

  PriceOptions options() {
    if (periodsPerYear != null) {
      Arguments.positive("--periods-per-year", periodsPerYear);
    }
    PriceOptions options =
        PriceOptions.defaults()
            .table(form.options())
            .input(choice("--input", input, PriceOptions.Input.values()))
            .missing(choice("--missing", missing, PriceOptions.Missing.values()))
            .assets(assets);
    return dates == null
        ? options
        : options.dayFirst(choice("--dates", dates, Order.values()) == Order.DAY_FIRST);
  }

  /** Returns the periods of a year, or NaN if that is not known. */
  double periodsPerYear(PriceTable table) {
    return periodsPerYear != null ? periodsPerYear : table.periodsPerYear().orElse(Double.NaN);
  }

  /** Returns the most assets that a table of so many columns gives. */
  long assetCount(long columns) {
    return assets.isEmpty() ? columns : assets.size();
  }
}
