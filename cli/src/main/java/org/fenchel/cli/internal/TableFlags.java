package org.fenchel.cli.internal;

import java.util.Locale;
import org.fenchel.io.table.TableOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a user can say of a table's form, for every command that reads one. */
public final class TableFlags {
  @Option(
      names = "--delimiter",
      paramLabel = "D",
      order = 46,
      description =
          "What stands between a table's cells: comma, semicolon, tab, space or the sign itself. Default: told from the file.")
  private @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      order = 47,
      description = "A table's decimal mark. Default: told from the file.")
  private @Nullable String decimal;

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      order = 48,
      description = "Whether a table's first row names the columns. Default: told from the file.")
  private @Nullable String header;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 49,
      description = "The sheet of an .xlsx workbook, by name or number. Default: the first in use.")
  private @Nullable String sheet;

  public TableOptions options() {
    TableOptions options = TableOptions.defaults();
    if (delimiter != null) {
      options =
          options.delimiter(
              switch (delimiter.toLowerCase(Locale.ROOT)) {
                case "comma" -> ",";
                case "semicolon" -> ";";
                case "tab", "\\t" -> "\t";
                case "space" -> " ";
                default -> delimiter;
              });
    }
    if (decimal != null) {
      options =
          switch (decimal.toLowerCase(Locale.ROOT)) {
            case "point", "dot", "." -> options.decimalMark('.');
            case "comma", "," -> options.decimalMark(',');
            default ->
                throw new IllegalArgumentException(
                    "--decimal is point or comma, not '" + decimal + "'.");
          };
    }
    if (header != null) {
      options =
          switch (header.toLowerCase(Locale.ROOT)) {
            case "yes" -> options.header(true);
            case "no" -> options.header(false);
            default ->
                throw new IllegalArgumentException("--header is yes or no, not '" + header + "'.");
          };
    }
    return sheet == null ? options : options.sheet(sheet);
  }
}
