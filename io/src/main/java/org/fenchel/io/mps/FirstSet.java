package org.fenchel.io.mps;

import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;

/** RHS, RANGES and BOUNDS can each hold several named sets, of which the first one counts. */
final class FirstSet {
  private final Section section;
  private final Warnings warnings;
  private final NameTable names = new NameTable();
  private int current;

  FirstSet(Section section, Warnings warnings) {
    this.section = section;
    this.warnings = warnings;
  }

  /** Returns whether a line belongs to the first set. Without a name, it continues the last. */
  boolean holds(MpsFields fields) throws InputException {
    if (fields.has(MpsFields.NAME)) {
      current = fields.find(MpsFields.NAME, names);
      if (current < 0) {
        current = fields.addTo(names, MpsFields.NAME);
        if (current > 0) {
          warnings.add(
              "such sets under " + section,
              "The "
                  + section
                  + " set "
                  + fields.quoted(MpsFields.NAME)
                  + " is left out. Only the first, "
                  + Quoted.of(names.name(0))
                  + ", counts.");
        }
      }
    }
    return current == 0;
  }
}
