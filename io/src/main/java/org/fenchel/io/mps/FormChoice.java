package org.fenchel.io.mps;

import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/**
 * Tells fixed from free form in one pass. Lines are read both ways until one makes sense in one way
 * only, which settles the form for the rest of the file.
 */
final class FormChoice {
  private final MpsLine line;
  private final MpsFields free;
  private final MpsFields fixed;
  private MpsForm form;
  private long settledAt;

  FormChoice(MpsLine line, MpsForm form) {
    this.line = line;
    this.form = form;
    this.free = new MpsFields(line);
    this.fixed = new MpsFields(line);
  }

  /**
   * Returns the fields of the current line, or null if it is malformed.
   *
   * @param keys the rows or columns that the section refers to
   */
  @Nullable MpsFields cut(Section section, NameTable keys) throws InputException {
    if (form == MpsForm.FIXED) {
      return isFixed(section, keys) ? fixed : null;
    }
    boolean isFree = FreeForm.cut(line, section, keys, free) && free.areNumbersValid();
    if (form == MpsForm.FREE || (isFree && FixedForm.agreesWith(line, free))) {
      return isFree ? free : null;
    }
    if (!isFixed(section, keys)) {
      return isFree ? settle(MpsForm.FREE) : null;
    }
    if (isFree && fixed.sameAs(free)) {
      return free;
    }
    if (!isFree || !areDeclared(free, section, keys)) {
      return settle(MpsForm.FIXED);
    }
    if (!areDeclared(fixed, section, keys)) {
      return settle(MpsForm.FREE);
    }
    throw line.error(
        "this line means one thing in fixed form and another in free form."
            + " Say which it is, with MpsOptions.form(FIXED) or MpsOptions.form(FREE).");
  }

  private boolean isFixed(Section section, NameTable keys) {
    return FixedForm.cut(line, section, keys, fixed) && fixed.areNumbersValid();
  }

  private MpsFields settle(MpsForm found) {
    form = found;
    settledAt = line.number();
    return found == MpsForm.FIXED ? fixed : free;
  }

  private static boolean areDeclared(MpsFields fields, Section section, NameTable keys) {
    return (!fields.has(MpsFields.KEY) || fields.find(MpsFields.KEY, keys) >= 0)
        && (!fields.has(MpsFields.SECOND_KEY) || fields.find(MpsFields.SECOND_KEY, keys) >= 0)
        && (!section.isQuadratic()
            || !fields.has(MpsFields.NAME)
            || fields.find(MpsFields.NAME, keys) >= 0);
  }

  /** Explains why the current line could not be cut. */
  InputException malformed(Section section, NameTable keys) {
    boolean fitsFixed = FixedForm.cut(line, section, keys, fixed);
    boolean fitsFree = FreeForm.cut(line, section, keys, free);
    boolean otherFormReadsIt =
        (fitsFixed && fixed.areNumbersValid()) || (fitsFree && free.areNumbersValid());
    if (otherFormReadsIt) {
      return line.error(
          (form == MpsForm.FIXED
                  ? "this line does not keep to the columns of fixed form"
                  : "this line has a name with a space, or a blank name, which free form cannot have")
              + (settledAt > 0 ? ", and line " + settledAt + " is in " + form + " form." : "."));
    }
    if (fitsFixed || fitsFree) {
      MpsFields fields = fitsFixed ? fixed : free;
      String word = fields.text(fields.firstBadNumber());
      return line.error(
          Quoted.of(word)
              + " is not a number."
              + (word.indexOf(',') >= 0 ? " Write a decimal point, and no separators." : ""));
    }
    if (section == Section.BOUNDS && free.boundType() == null) {
      return line.error(
          free.quoted(MpsFields.TYPE)
              + " is not a type of bound. The types are UP, LO, FX, FR, MI, PL, BV, LI, UI and SC.");
    }
    return line.error(
        "a line under "
            + section
            + " has "
            + section.shape()
            + ", not "
            + Quoted.of(line.rest(0))
            + ".");
  }
}
