package org.fenchel.operator;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Space;

/** Linear algebra in plain loops, which shares no code with the library. */
public final class Plain {
  private Plain() {}

  public static double sum(int n, IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += term.applyAsDouble(i);
    }
    return sum;
  }

  public static double[] vector(int n, IntToDoubleFunction element) {
    double[] x = new double[n];
    Arrays.setAll(x, element);
    return x;
  }

  public static double[][] matrix(int m, int n, ToDoubleBiFunction<Integer, Integer> entry) {
    double[][] a = new double[m][];
    Arrays.setAll(a, i -> vector(n, j -> entry.applyAsDouble(i, j)));
    return a;
  }

  public static double dot(double[] x, double[] y) {
    return sum(x.length, i -> x[i] * y[i]);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  public static double max(double[] x) {
    return Arrays.stream(x).max().orElseThrow();
  }

  public static double distance(double[] x, double[] y) {
    return norm(add(x, -1, y));
  }

  /** Returns {@code x + a·y}. */
  public static double[] add(double[] x, double a, double[] y) {
    return vector(x.length, i -> x[i] + a * y[i]);
  }

  public static double[] times(double a, double[] x) {
    return vector(x.length, i -> a * x[i]);
  }

  public static double[] times(double[][] a, double[] x) {
    return vector(a.length, i -> dot(a[i], x));
  }

  public static double[][] times(double factor, double[][] a) {
    return matrix(a.length, a[0].length, (i, j) -> factor * a[i][j]);
  }

  public static double[][] times(double[][] a, double[][] b) {
    return matrix(a.length, b[0].length, (i, j) -> sum(b.length, k -> a[i][k] * b[k][j]));
  }

  public static double[][] transpose(double[][] a) {
    return matrix(a[0].length, a.length, (i, j) -> a[j][i]);
  }

  public static double[][] diagonal(double... d) {
    return matrix(d.length, d.length, (i, j) -> i.equals(j) ? d[i] : 0);
  }

  public static double[] gaussian(int n, double scale, Random random) {
    return vector(n, i -> scale * random.nextGaussian());
  }

  /** Returns small integers, so that products are exact and a lost rank is lost exactly. */
  public static double[][] integers(int m, int n, long seed) {
    Random random = new Random(seed);
    return matrix(m, n, (i, j) -> random.nextInt(7) - 3);
  }

  /** Returns the first rows of the orthogonal DCT-IV matrix. */
  public static double[][] orthonormalRows(int m, int n) {
    return matrix(
        m, n, (i, j) -> Math.sqrt(2.0 / n) * Math.cos(Math.PI * (i + 0.5) * (j + 0.5) / n));
  }

  /** Returns one singular value per column, by one-sided Jacobi rotations. */
  public static double[] singularValues(double[][] a) {
    double[][] c = transpose(a);
    for (int sweep = 0; sweep < 12; sweep++) {
      for (int p = 0; p < c.length; p++) {
        for (int q = 0; q < p; q++) {
          double angle = Math.atan2(2 * dot(c[p], c[q]), dot(c[q], c[q]) - dot(c[p], c[p])) / 2;
          double[] first = add(times(Math.cos(angle), c[q]), Math.sin(angle), c[p]);
          c[p] = add(times(Math.cos(angle), c[p]), -Math.sin(angle), c[q]);
          c[q] = first;
        }
      }
    }
    return vector(c.length, i -> norm(c[i]));
  }

  public static SparseMatrix sparse(double[][] a) {
    int[] starts = new int[a.length + 1];
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int i = 0; i < a.length; i++) {
      starts[i + 1] = starts[i];
      for (int j = 0; j < a[i].length; j++) {
        if (a[i][j] != 0) {
          starts[i + 1]++;
          columns.add(j);
          values.add(a[i][j]);
        }
      }
    }
    return SparseMatrix.wrap(
        a[0].length, starts, columns.build().toArray(), values.build().toArray());
  }

  /** Returns a copy of the elements, laid out as a space's blocks. */
  public static Tensor tensor(Space space, double[] x) {
    return space.over(Dense.of(Tensor.wrap(x.clone())));
  }
}
