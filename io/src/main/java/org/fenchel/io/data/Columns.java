package org.fenchel.io.data;

import java.util.List;

/**
 * The layout of a table or array that a model was trained on.
 *
 * @param count the number of features
 * @param names their names, or none if the file had no header
 * @param target the name of the label's column, which is empty if it had none
 * @param targetPosition how many features came before the label's column, or −1 if the labels came
 *     from another file
 */
public record Columns(int count, List<String> names, String target, int targetPosition) {
  /** Checks that the parts fit each other. */
  public Columns {
    names = List.copyOf(names);
    if (count < 1
        || (!names.isEmpty() && names.size() != count)
        || targetPosition < -1
        || targetPosition > count) {
      throw new IllegalArgumentException(
          count
              + " features do not fit "
              + names.size()
              + " names and a label at position "
              + targetPosition
              + ".");
    }
  }
}
