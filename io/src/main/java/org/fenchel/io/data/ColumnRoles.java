package org.fenchel.io.data;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.table.Table;
import org.jspecify.annotations.Nullable;

/** Decides which columns of a table or array are the features, and which is the label. */
final class ColumnRoles {
  private static final List<String> LABEL_NAMES = List.of("label", "labels", "class", "target");

  private final DataFile data;
  private final @Nullable Encoding model;
  private final @Nullable Table table;
  private final int width;
  private final List<String> notes;
  private final List<Integer> features = new ArrayList<>();
  private int label = -1;

  private ColumnRoles(
      DataFile data,
      @Nullable Encoding model,
      @Nullable Table table,
      int width,
      List<String> notes) {
    this.data = data;
    this.model = model;
    this.table = table;
    this.width = width;
    this.notes = notes;
  }

  /** An array of images has no column of labels. */
  static ColumnRoles ofArray(
      DataFile data, @Nullable Encoding model, int width, boolean images, List<String> notes)
      throws InputException {
    return new ColumnRoles(data, model, null, width, notes).decide(images);
  }

  static ColumnRoles ofTable(
      DataFile data, @Nullable Encoding model, Table table, List<String> notes)
      throws InputException {
    return new ColumnRoles(data, model, table, table.columns(), notes).decide(false);
  }

  private ColumnRoles decide(boolean images) throws InputException {
    List<Integer> free = new ArrayList<>(width);
    for (int column = hasRowNames() ? 1 : 0; column < width; column++) {
      free.add(column);
    }
    for (String name : data.ignored) {
      free.remove(Integer.valueOf(find(name)));
    }
    if (data.target != null) {
      label = find(data.target);
      free.remove(Integer.valueOf(label));
    }
    boolean open = label < 0 && data.labelFile == null && !data.unlabelled && !images;
    Columns known = model == null ? null : model.columns().orElse(null);
    if (known != null && !known.names().isEmpty() && hasHeader()) {
      matchByName(known, free, open);
      return this;
    }
    if (open && !free.isEmpty() && (known == null || free.size() == known.count() + 1)) {
      label = free.remove(labelAmong(free, known));
    }
    features.addAll(free);
    if (known != null && features.size() != known.count()) {
      throw new InputException(
          data.file,
          "it has "
              + features.size()
              + (open ? " columns" : " columns of features")
              + ", but the model was trained on "
              + known.count()
              + " features. Repeat any DataFile.ignore() of the training.");
    }
    if (features.isEmpty()) {
      throw new InputException(data.file, "no column is left for the features.");
    }
    return this;
  }

  private boolean hasHeader() {
    return table != null && table.hasHeader();
  }

  private String name(int column) {
    return table != null && table.hasHeader() ? table.column(column).name() : "";
  }

  /** R and pandas write the names of the rows in a first column that has no name itself. */
  private boolean hasRowNames() {
    boolean unnamed =
        width > 2
            && List.of("column 1", "Unnamed: 0").contains(name(0))
            && !name(1).equals("column 2")
            && !"1".equals(data.target);
    if (unnamed && model == null) {
      notes.add("The first column has no name, so it was left out as the names of the rows.");
    }
    return unnamed;
  }

  private int find(String column) throws InputException {
    if (table != null) {
      return table.find(column).index();
    }
    double number = DecimalScanner.parse(column);
    if (!(number >= 1 && number <= width && number == Math.rint(number))) {
      throw new InputException(
          data.file,
          "there is no column "
              + Quoted.of(column)
              + ". Those of an array go from 1 to "
              + width
              + ".");
    }
    return (int) number - 1;
  }

  private boolean hasLabelName(int column) {
    return LABEL_NAMES.contains(name(column).toLowerCase(Locale.ROOT));
  }

  /** Returns the position of the label in a list of columns. */
  private int labelAmong(List<Integer> free, @Nullable Columns known) {
    int last = free.size() - 1;
    if (hasLabelName(free.get(last))) {
      return last;
    }
    boolean endsInWords = table != null && table.column(free.get(last)).numberCount() == 0;
    if (hasLabelName(free.get(0)) && data.targetLast) {
      notes.add(
          "The target is the last column, not "
              + Quoted.of(name(free.get(0)))
              + ". DataFile.target() chooses the column.");
    } else if (hasLabelName(free.get(0)) && !endsInWords) {
      notes.add(
          "Took the first column, "
              + Quoted.of(name(free.get(0)))
              + ", for the label. DataFile.target() chooses the column.");
      return 0;
    }
    if (known != null && known.targetPosition() >= 0) {
      if (table != null) {
        notes.add(
            "Took column "
                + (free.get(known.targetPosition()) + 1)
                + " for the label. Say otherwise with DataFile.target(), or repeat any DataFile.ignore() of the training.");
      }
      return known.targetPosition();
    }
    if (model != null && !endsInWords) {
      notes.add(
          "Took the last column for the label. Say otherwise with DataFile.target() or DataFile.unlabelled().");
    }
    return last;
  }

  private void matchByName(Columns known, List<Integer> free, boolean open) throws InputException {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> folded = new HashMap<>();
    Set<String> wanted = new HashSet<>(known.names());
    for (int column : free) {
      exact.put(name(column), column);
      if (!wanted.contains(name(column))) {
        folded.putIfAbsent(folded(name(column)), column);
      }
    }
    for (String name : known.names()) {
      Integer column = exact.containsKey(name) ? exact.get(name) : folded.remove(folded(name));
      if (column == null) {
        throw new InputException(
            data.file,
            "there is no column " + Quoted.of(name) + ", which the model was trained on.");
      }
      features.add(column);
    }
    free.removeAll(new HashSet<>(features));
    if (open) {
      label = folded.getOrDefault(folded(known.target()), -1);
      for (int column : free) {
        label = label < 0 && hasLabelName(column) ? column : label;
      }
      free.remove(Integer.valueOf(label));
    }
    if (!free.isEmpty()) {
      notes.add(
          "Left out "
              + Quoted.of(name(free.get(0)))
              + (free.size() > 1 ? " and " + (free.size() - 1) + " more columns" : "")
              + ", which the model was not trained on.");
    }
  }

  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }

  /** Returns the column of each feature. */
  int[] features() {
    int[] columns = new int[features.size()];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = features.get(j);
    }
    return columns;
  }

  /** Returns the column of the label, or −1. */
  int label() {
    return label;
  }

  Columns columns() {
    List<String> names = new ArrayList<>();
    int before = 0;
    for (int column : features) {
      if (hasHeader()) {
        names.add(name(column));
      }
      before += column < label ? 1 : 0;
    }
    return new Columns(
        features.size(), names, label < 0 ? "" : name(label), label < 0 ? -1 : before);
  }
}
