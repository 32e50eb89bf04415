package org.fenchel.gpu.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.fourier.Chirp;
import org.fenchel.kernel.internal.fourier.ComplexArray;
import org.fenchel.kernel.internal.fourier.Radices;

/** Lists the launches of a transform, and puts the tables that they share on the device. */
final class FourierSteps {
  private final Workspace workspace;
  private final Precision precision;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Integer, List<Dense>> roots = new HashMap<>();
  private final Map<Integer, ChirpTables> chirps = new HashMap<>();
  private int longest;

  /** A kernel, its number of threads, and its fields up to the source and the target. */
  record Step(String kernel, int count, List<?> fields) {}

  private record ChirpTables(List<Dense> factors, List<Dense> filter) {}

  FourierSteps(Workspace workspace, Precision precision) {
    this.workspace = workspace;
    this.precision = precision;
  }

  /** Adds a step with a thread for each number that it writes. */
  void add(String kernel, int count, Object... fields) {
    steps.add(new Step(kernel, count, List.of(fields)));
    longest = Math.max(longest, count);
  }

  /** Adds the transforms along the first {@code count} axes. The sign is −1 for the inverse. */
  void axes(Shape shape, int count, double sign) {
    for (int axis = 0, outer = 1; axis < count; outer *= shape.extent(axis++)) {
      axis(outer, shape.extent(axis), shape.stride(axis), sign);
    }
  }

  /** Adds the transform along the middle axis of an {@code outer × n × inner} array. */
  void axis(int outer, int n, int inner, double sign) {
    if (Radices.needChirp(n)) {
      bluestein(outer, n, inner, sign);
      return;
    }
    int size = outer * n * inner;
    longest = Math.max(longest, size);
    List<Dense> w = roots.computeIfAbsent(n, length -> place(ComplexArray.roots(length)));
    int done = 1;
    for (int radix : Radices.of(n)) {
      if (radix % 2 == 0) {
        steps.add(
            new Step("FourierEvenStage", size / radix, List.of(n, inner, radix, done, w, sign)));
      } else {
        add("FourierStage", size, n, inner, radix, done, w, sign);
      }
      done *= radix;
    }
  }

  private void bluestein(int outer, int n, int inner, double sign) {
    ChirpTables chirp = chirps.computeIfAbsent(n, length -> place(Chirp.of(length)));
    int m = chirp.filter().get(0).length();
    int padded = Shape.of(outer, m, inner).size();
    add("FourierChirp", padded, n, m, inner, chirp.factors(), sign);
    axis(outer, m, inner, sign);
    add("FourierChirp", padded, m, m, inner, chirp.filter(), sign);
    axis(outer, m, inner, -sign);
    add("FourierChirp", outer * n * inner, m, n, inner, chirp.factors(), sign);
  }

  /** Returns the steps so far, and starts another chain. */
  List<Step> take() {
    List<Step> chain = List.copyOf(steps);
    steps.clear();
    return chain;
  }

  /** Returns new planes that can hold the output of any step. */
  List<Dense> buffer() {
    Shape shape = Shape.of(longest);
    return List.of(workspace.zeros(shape, precision), workspace.zeros(shape, precision));
  }

  private ChirpTables place(Chirp chirp) {
    return new ChirpTables(place(chirp.factors()), place(chirp.filter()));
  }

  private List<Dense> place(ComplexArray table) {
    return Stream.of(table.re, table.im)
        .map(part -> Dense.wrap(part, Shape.of(part.length)).copy(precision))
        .map(part -> workspace.place(part, precision))
        .toList();
  }
}
