package org.fenchel.io.mps;

import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.program.Program;
import org.jspecify.annotations.Nullable;

/** Goes through a file once, section by section, and hands each line to the part that it is for. */
final class MpsReader {
  private final MpsLine line;
  private final FormChoice form;
  private final Warnings warnings = new Warnings();
  private final FirstSet sides = new FirstSet(Section.RHS, warnings);
  private final FirstSet ranges = new FirstSet(Section.RANGES, warnings);
  private final FirstSet bounds = new FirstSet(Section.BOUNDS, warnings);
  private final Preamble preamble;
  private final RowTable rows;
  private final ColumnTable columns;
  private @Nullable LinearPart linear;
  private @Nullable QuadraticPart quadratic;
  private @Nullable Section section;

  MpsReader(MpsLine line, MpsOptions options) {
    this.line = line;
    this.form = new FormChoice(line, options.form());
    this.preamble = new Preamble(line, options.maximize());
    this.rows = new RowTable(line);
    this.columns = new ColumnTable(line, options.relax());
  }

  MpsProgram read() throws IOException {
    while (line.next()) {
      if (line.sawZero() && section != Section.ENDATA) {
        throw line.error(
            "there are zero bytes here or just above, so the file is damaged or not text.");
      }
      try {
        readLine();
      } catch (InputException e) {
        // A fault in the very last line is most likely where the file was cut.
        boolean isOpen = section != null && section != Section.ENDATA;
        throw isOpen && Section.named(line.word(0)) != Section.ENDATA && !line.next()
            ? cutOff()
            : e;
      }
    }
    if (section == null) {
      throw new InputException(line.file(), "the file is empty, or holds only comments.");
    }
    if (section != Section.ENDATA) {
      throw cutOff();
    }
    return finish();
  }

  private InputException cutOff() {
    return line.error("the file ends under " + section + " without ENDATA, so it is cut off.");
  }

  private void readLine() throws InputException {
    if (line.bytes()[line.from(0)] == '*' && isComment()) {
      if (linear == null) {
        preamble.readComment();
      }
    } else if (!readHeading()) {
      if (section == null) {
        throw notMps();
      }
      switch (section) {
        case NAME ->
            throw line.error(Quoted.of(line.rest(0)) + " stands before ROWS, in no section.");
        case OBJSENSE, OBJNAME -> preamble.read(section, 0);
        case ENDATA -> {}
        default -> readData(section);
      }
    }
  }

  /** An indented star may start a name, unless it stands alone. */
  private boolean isComment() {
    return !line.isIndented() || line.to(0) - line.from(0) == 1 || linear == null;
  }

  private InputException notMps() {
    String word = line.word(0).toLowerCase(Locale.ROOT);
    boolean isLp =
        word.startsWith("\\")
            || word.startsWith("/*")
            || word.startsWith("min")
            || word.startsWith("max");
    return line.error(
        "an MPS file starts with NAME or ROWS, not "
            + Quoted.of(line.rest(0))
            + (isLp ? ". This looks like LP format. Have it written as MPS." : "."));
  }

  /** Free form lets data start in the first column too, so the number of words helps to tell. */
  private boolean readHeading() throws InputException {
    if (line.isIndented() && line.words() > 1 && linear != null) {
      return false;
    }
    String word = line.word(0);
    Section next = Section.named(word);
    boolean inData =
        section != null && section.compareTo(Section.ROWS) >= 0 && section != Section.ENDATA;
    boolean bare = line.words() == 1 || line.bytes()[line.from(1)] == '$';
    if (next == null) {
      String content = Section.beyondReach(word);
      if (content != null && (line.words() <= 2 || word.equalsIgnoreCase("CSECTION"))) {
        throw beyondReach(line, word, content);
      }
      if (bare && inData && !line.isIndented()) {
        throw line.error(Quoted.of(word) + " is not a section of an MPS file.");
      }
      return false;
    }
    if ((section == Section.OBJNAME && line.isIndented() && preamble.objective().isEmpty())
        || (inData && !bare && isData(next))) {
      return false;
    }
    enter(next);
    return true;
  }

  /** Returns whether a line of several words is data, although the first is a section's name. */
  private boolean isData(Section named) {
    if (named == Section.RHS && section == Section.RHS) {
      return true;
    }
    // A row or column may be named like a section. Its lines end in a number.
    int last = Math.min(line.words(), MpsLine.KEPT_WORDS) - 1;
    return last >= 2
        && last <= 4
        && !Double.isNaN(DecimalScanner.parse(line.word(last)))
        && line.from(last) - line.start() < 72;
  }

  static InputException beyondReach(MpsLine line, String subject, String content) {
    return line.error(
        subject
            + " states "
            + content
            + ". Fenchel solves programs with linear constraints and a linear or quadratic objective.");
  }

  private void enter(Section next) throws InputException {
    if (section == Section.OBJSENSE && !preamble.hasSense()) {
      throw line.error("the OBJSENSE above says neither MAX nor MIN.");
    }
    switch (next) {
      case NAME, OBJSENSE -> {
        if (next == Section.OBJSENSE || linear == null) {
          preamble.read(next, 1);
        }
      }
      case OBJNAME, ROWS -> {
        if (linear != null) {
          throw line.error(next + " must come before COLUMNS, and a file holds one program.");
        }
        if (next == Section.OBJNAME) {
          preamble.read(next, 1);
        }
      }
      case COLUMNS -> {
        if (linear == null) {
          rows.close(preamble.objective(), warnings);
          linear = new LinearPart(line, rows, columns);
        }
      }
      default -> {
        if (linear == null) {
          throw line.error(next + " comes before any COLUMNS, so there are no variables.");
        }
      }
    }
    if (next.isQuadratic()) {
      enterQuadratic(next);
    }
    section = next;
  }

  private void enterQuadratic(Section next) throws InputException {
    String row = line.rest(1);
    boolean ofObjective =
        row.isEmpty() || (rows.objective() >= 0 && row.equals(rows.names().name(rows.objective())));
    if (next == Section.QSECTION && !ofObjective) {
      throw beyondReach(
          line,
          "QSECTION",
          "a quadratic term in " + Quoted.of(row) + ", which is not the objective");
    }
    if (quadratic != null) {
      throw line.error("the objective has a quadratic section already.");
    }
    quadratic = new QuadraticPart(line, next, columns);
  }

  private void readData(Section under) throws InputException {
    NameTable keys =
        under == Section.BOUNDS || under.isQuadratic() ? columns.names() : rows.names();
    MpsFields fields = form.cut(under, keys);
    if (fields == null) {
      boolean isMarker = under == Section.COLUMNS && Objects.requireNonNull(linear).readMarker();
      if (!isMarker && !FixedForm.isOnlyComment(line)) {
        throw form.malformed(under, keys);
      }
      return;
    }
    switch (under) {
      case ROWS -> rows.declare(fields);
      case COLUMNS -> Objects.requireNonNull(linear).read(fields);
      case RHS, RANGES -> readLimits(under, fields);
      case BOUNDS -> {
        int column = columns.find(fields, MpsFields.KEY);
        if (bounds.holds(fields)) {
          columns.bound(
              column,
              Objects.requireNonNull(fields.boundType()),
              fields.numberAfter(MpsFields.KEY));
        }
      }
      default -> Objects.requireNonNull(quadratic).read(fields);
    }
  }

  private void readLimits(Section under, MpsFields fields) throws InputException {
    boolean counts = (under == Section.RHS ? sides : ranges).holds(fields);
    for (int key = MpsFields.KEY; key < MpsFields.COUNT && fields.has(key); key += 2) {
      int row = rows.find(fields, key);
      if (counts && under == Section.RHS) {
        rows.setSide(row, fields.numberAfter(key));
      } else if (counts) {
        rows.setRange(row, fields.numberAfter(key), warnings);
      }
    }
  }

  private MpsProgram finish() throws InputException {
    if (columns.names().size() == 0) {
      throw new InputException(line.file(), "there are no variables under COLUMNS.");
    }
    columns.close(warnings);
    double[] costs = columns.costs();
    try {
      Program program =
          (preamble.maximizes(warnings) ? Program.maximize(costs) : Program.minimize(costs))
              .constant(rows.constant())
              .subjectTo(Objects.requireNonNull(linear).matrix(), rows.limits(-1), rows.limits(1))
              .within(columns.lower(), columns.upper())
              .named(columns.names().names(), rows.constraintNames());
      if (quadratic != null) {
        program = program.quadratic(quadratic.matrix());
      }
      return new MpsProgram(program, preamble.name(), warnings.sentences(), columns.relaxed());
    } catch (IllegalArgumentException e) {
      // One name in two encodings is two names until it is decoded.
      throw new InputException(line.file(), String.valueOf(e.getMessage()));
    }
  }
}
