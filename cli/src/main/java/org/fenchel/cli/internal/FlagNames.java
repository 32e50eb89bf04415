package org.fenchel.cli.internal;

/**
 * Translates the library's advice for the command line. The library names the Java call that would
 * help, as in {@code TableOptions.header(false)}, and the user reads {@code --header no}. Every
 * warning and every failure passes through here.
 */
final class FlagNames {
  /** Pairs of Java's words and the command line's, replaced in this order. */
  static final String[][] TABLE = {
    {"PriceOptions.input(PRICES)", "--input prices"},
    {"PriceOptions.input(RETURNS)", "--input returns"},
    {"PriceOptions.input(PERCENT_RETURNS)", "--input percent-returns"},
    {"PriceOptions.input(LOG_RETURNS)", "--input log-returns"},
    {"PriceOptions.input(GROSS_RETURNS)", "--input gross-returns"},
    {"PriceOptions.missing(DROP_ASSETS)", "--missing drop-assets"},
    {"PriceOptions.missing(FILL)", "--missing fill"},
    {"PriceOptions.dayFirst(true)", "--dates day-first"},
    {"PriceOptions.dayFirst(false)", "--dates month-first"},
    {"PriceOptions.assets()", "--assets"},
    {"DataFile.labels()", "--labels"},
    {"DataFile.target()", "--target"},
    {"DataFile.unlabelled()", "--no-labels"},
    {"DataFile.ignore()", "--ignore"},
    {"Dataset.select()", "--classes A,B"},
    {"DataFile.classes()", "--classes"},
    {"TableOptions.delimiter(\",\")", "--delimiter comma"},
    {"TableOptions.delimiter()", "--delimiter"},
    {"TableOptions.decimalMark('.')", "--decimal point"},
    {"TableOptions.decimalMark(',')", "--decimal comma"},
    {"TableOptions.decimalMark()", "--decimal"},
    {"TableOptions.header(true)", "--header yes"},
    {"TableOptions.header(false)", "--header no"},
    {"TableOptions.sheet()", "--sheet"},
    {"Ratings.of(table, row, column, value)", "--columns"},
    {"MpsOptions.relax(true)", "--relax"},
    {"MpsOptions.form(FIXED)", "--form fixed"},
    {"MpsOptions.form(FREE)", "--form free"},
    {"ImageFiles.readWithHoles()", "fenchel inpaint"},
    {"ImageFiles.readComplex()", "fenchel mri"},
    {"Boundary.UNKNOWN", "--boundary unknown"},
    {"A memory of", "--memory leaves the solve too little. A memory of"},
    {"LibsvmModels.read()", "'fenchel svm predict'"},
    {"LiblinearModels.read()", "'fenchel linear predict'"},
    {"NamedModel.write()", "'fenchel regress train'"},
    {"Backends.tune()", "'fenchel backends --tune'"},
    {"with java -Xmx.", "with -Xmx in JAVA_OPTS."},
    {"java -Xmx", "JAVA_OPTS=-Xmx"},
  };

  private FlagNames() {}

  /** Returns a message with flags and commands in place of Java's names. */
  static String translate(String message) {
    String translated = message;
    for (String[] pair : TABLE) {
      translated = translated.replace(pair[0], pair[1]);
    }
    return translated;
  }
}
