package org.fenchel.gpu.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.gpu.internal.driver.WorkStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.fourier.Chirp;
import org.fenchel.kernel.internal.fourier.ComplexArray;
import org.fenchel.kernel.internal.fourier.Radices;
import org.jspecify.annotations.Nullable;

/** Lists the passes of a transform, and puts the tables that they share on the device. */
final class FourierSteps {
  // FourierPass has the same numbers. They are the bytes of a plane in shared memory, the most
  // lines there, and the bytes of the shortest run that uses global memory well.
  private static final int PLANE_BYTES = 22528;
  private static final int MOST_LINES = 128;
  private static final int RUN_BYTES = 32;

  private static final int LARGEST_BUTTERFLY = 8;
  private static final long NONE = 0;

  private final Workspace workspace;
  private final Precision precision;
  private final int capacity;
  private final int shortestRun;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Integer, List<Dense>> roots = new HashMap<>();
  private final Map<Integer, ChirpTables> chirps = new HashMap<>();
  private final Map<List<Integer>, List<?>> substages = new HashMap<>();
  private @Nullable Input waiting;
  private int longest;

  /** The kinds of a {@code FourierInput}. */
  enum Reading {
    PLAIN,
    PACKED,
    SPLIT,
    JOINED,
    CHIRPED
  }

  /** A kernel, its blocks, its fields up to the planes that it reads, and the numbers it writes. */
  record Step(String kernel, long blocks, List<?> fields, int size) {}

  /** The fields of a {@code FourierInput} but its planes, and how many numbers it gives. */
  private record Input(List<?> fields, int size) {}

  private record ChirpTables(List<Dense> factors, List<Dense> filter) {}

  FourierSteps(Workspace workspace, Precision precision) {
    this.workspace = workspace;
    this.precision = precision;
    capacity = PLANE_BYTES / precision.bytes();
    shortestRun = RUN_BYTES / precision.bytes();
  }

  /** Has the next pass read so many numbers, in rows of some width, from real rows of length n. */
  void read(Reading kind, int size, int width, int n, int rows) {
    read(kind, size, List.of(new Divisor(width), new Divisor(1), n, rows, NONE, NONE, false));
  }

  @SuppressWarnings("EnumOrdinal")
  private void read(Reading kind, int size, List<?> fields) {
    flush();
    waiting = new Input(List.of(kind.ordinal(), fields), size);
  }

  /** Adds the transforms along the first {@code count} axes. */
  void axes(Shape shape, int count, boolean inverse) {
    for (int axis = 0, outer = 1; axis < count; outer *= shape.extent(axis++)) {
      axis(outer, shape.extent(axis), shape.stride(axis), inverse);
    }
  }

  /** Adds the transform along the middle axis of an {@code outer × n × inner} array. */
  void axis(int outer, int n, int inner, boolean inverse) {
    if (Radices.needChirp(n)) {
      bluestein(outer, n, inner, inverse);
      return;
    }
    List<Dense> w = roots.computeIfAbsent(n, length -> place(ComplexArray.roots(length)));
    int size = outer * n * inner;
    int done = 1;
    for (int radix : radices(n, inner)) {
      List<?> stage =
          List.of(
              size / radix,
              new Divisor(radix),
              new Divisor(n / radix * inner),
              new Divisor(done * inner),
              new Divisor(inner),
              n,
              n / radix / done,
              w,
              inverse);
      if (isLargePrime(radix)) {
        add("FourierPrimePass", Launcher.ceilDiv(size, WorkStream.THREADS), stage, size);
      } else {
        int lines = linesAtOnce(size / radix, radix, radix == n && inner == 1);
        List<?> tables = substages.computeIfAbsent(List.of(n, radix), key -> plan(n, radix));
        add(
            "FourierPass",
            Launcher.ceilDiv(size / radix, lines),
            List.of(stage, new Divisor(lines), tables),
            size);
      }
      done *= radix;
    }
  }

  private static boolean isLargePrime(int radix) {
    return radix > LARGEST_BUTTERFLY && Radices.of(radix).length == 1;
  }

  /** Returns the radices of as few passes as shared memory allows, and of about equal size. */
  private List<Integer> radices(int n, int inner) {
    List<Integer> radices = new ArrayList<>();
    int smooth = n;
    for (int factor : Radices.of(n)) {
      if (isLargePrime(factor)) {
        radices.add(factor);
        smooth /= factor;
      }
    }
    int limit = smooth == n && inner == 1 && n <= capacity ? capacity : capacity / shortestRun;
    while (smooth > 1) {
      int passes = (int) Math.ceil(Math.log(smooth) / Math.log(limit + 0.5));
      int radix = Math.min(limit, (int) Math.ceil(Math.pow(smooth, 1.0 / passes) - 1e-6));
      int above = radix;
      while (above <= limit && smooth % above != 0) {
        above++;
      }
      while (smooth % radix != 0) {
        radix--;
      }
      radix = above <= limit ? above : radix;
      radices.add(radix);
      smooth /= radix;
    }
    return radices;
  }

  /** Returns a power of two that fills shared memory, unless that would leave too few blocks. */
  private int linesAtOnce(int lines, int radix, boolean wholeRows) {
    int fitting = Math.min(MOST_LINES, capacity / radix);
    int least = Math.max(wholeRows ? 1 : shortestRun, 4 * WorkStream.THREADS / radix);
    return Integer.highestOneBit(
        Math.min(fitting, Math.max(least, lines / ProductTiles.BUSY_BLOCKS)));
  }

  /** Returns the number of a pass's substages, their table, and the place of each output. */
  private List<?> plan(int n, int radix) {
    IntStream.Builder table = IntStream.builder();
    int[] places = new int[radix];
    int count = 0;
    for (int length = radix; length > 1; count++) {
      int factor =
          length % 2 != 0
              ? Radices.of(length)[0]
              : Math.min(LARGEST_BUTTERFLY, Integer.lowestOneBit(length));
      int span = length / factor;
      IntStream.of(factor, n / length, span, new Divisor(span).reciprocal()).forEach(table);
      for (int t = 0; t < radix; t++) {
        places[t] += t / (radix / length) % factor * span;
      }
      length = span;
    }
    return List.of(count, workspace.place(table.build().toArray()), workspace.place(places));
  }

  private void bluestein(int outer, int n, int inner, boolean inverse) {
    ChirpTables chirp = chirps.computeIfAbsent(n, length -> place(Chirp.of(length)));
    int m = chirp.filter().get(0).length();
    chirp(outer, n, m, inner, chirp.factors(), inverse);
    axis(outer, m, inner, inverse);
    chirp(outer, m, m, inner, chirp.filter(), inverse);
    axis(outer, m, inner, !inverse);
    chirp(outer, m, n, inner, chirp.factors(), inverse);
  }

  private void chirp(int outer, int from, int to, int inner, List<Dense> factors, boolean inverse) {
    read(
        Reading.CHIRPED,
        Shape.of(outer, to, inner).size(),
        List.of(new Divisor(to), new Divisor(inner), from, 0, factors, inverse));
  }

  private void add(String kernel, long blocks, List<?> fields, int size) {
    if (waiting == null) {
      read(Reading.PLAIN, size, 1, 0, 0);
    }
    steps.add(
        new Step(kernel, blocks, List.of(fields, Objects.requireNonNull(waiting).fields()), size));
    waiting = null;
    longest = Math.max(longest, size);
  }

  /** Gives a reading that no pass has taken a pass of its own, with a radix of 1. */
  private void flush() {
    if (waiting != null) {
      int size = waiting.size();
      Divisor one = new Divisor(1);
      add(
          "FourierPrimePass",
          Launcher.ceilDiv(size, WorkStream.THREADS),
          List.of(size, one, one, one, one, 1, 1, NONE, NONE, false),
          size);
    }
  }

  /**
   * Returns the passes so far, and starts another chain. It ends with so many numbers.
   *
   * @param inPlace whether the output may be the input, which takes two passes at least
   */
  List<Step> take(int size, boolean inPlace) {
    flush();
    while (steps.size() < (inPlace ? 2 : 1)) {
      read(Reading.PLAIN, size, 1, 0, 0);
      flush();
    }
    List<Step> chain = List.copyOf(steps);
    steps.clear();
    return chain;
  }

  /** Returns new planes that can hold the output of any pass. */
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
