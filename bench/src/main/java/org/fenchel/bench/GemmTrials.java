package org.fenchel.bench;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerScope;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.machine.internal.Tuner;

/**
 * GEMM on a back end and in OpenBLAS, by turns in one process, so that a change in the machine's
 * load hits them alike. OpenBLAS works on its own memory, and pays for no copies.
 */
public final class GemmTrials {
  private static final long TURN_NANOS = 100_000_000;

  private GemmTrials() {}

  /** The arguments are the back end and the sides. Prints a JSON array of the least times. */
  public static void main(String[] arguments) {
    Loader.load(openblas_nolapack.class);
    openblas_nolapack.blas_set_num_threads(ComparisonRun.CORES);
    Backend backend = Backend.valueOf(arguments[0]);
    ArrayNode trials = new ObjectMapper().createArrayNode();
    for (Precision precision : Precision.values()) {
      // This trial gets the loops compiled.
      for (int i = 0; i < 2; i++) {
        trial(backend, precision, 256, trials.objectNode());
      }
      for (String side : List.of(arguments).subList(1, arguments.length)) {
        trial(backend, precision, Integer.parseInt(side), trials.addObject());
      }
    }
    System.out.println(trials);
  }

  /** A neighbour on the same core can halve the speed for seconds, so short products get more. */
  public static int turns(int side) {
    return side > 2048 ? 2 : side > 1024 ? 3 : 8;
  }

  private static void trial(Backend backend, Precision precision, int n, ObjectNode trial) {
    Dense values =
        Dense.wrap(
            new SplittableRandom(1).doubles(2L * n * n, -1, 1).toArray(), Shape.of(2 * n, n));
    try (Workspace workspace = Router.open(backend, ComparisonRun.CORES);
        PointerScope scope = new PointerScope()) {
      Dense a = workspace.place(values.slice(0, n), precision);
      Dense b = workspace.place(values.slice(n, 2 * n), precision);
      Dense c = workspace.zeros(a.shape(), precision);
      Pointer product =
          precision == Precision.F32 ? new FloatPointer(c.size()) : new DoublePointer(c.size());
      Runnable peer = peer(n, a, b, product);
      double ours = Double.POSITIVE_INFINITY;
      double theirs = Double.POSITIVE_INFINITY;
      for (int turn = 0; turn < turns(n); turn++) {
        ours =
            Math.min(
                ours,
                Tuner.seconds(
                    workspace, () -> Products.gemm(1, a, false, b, false, 0, c), TURN_NANOS));
        theirs = Math.min(theirs, Tuner.seconds(workspace, peer, TURN_NANOS));
        Tuner.letBlasRest(n);
      }
      trial
          .put("side", n)
          .put("precision", precision.name())
          .put("seconds", ours)
          .put("peer_seconds", theirs);
      trial.put("difference", difference(c.toDoubleArray(), product));
      scope.deallocate();
    }
  }

  private static Runnable peer(int n, Dense a, Dense b, Pointer product) {
    if (product instanceof FloatPointer c) {
      FloatPointer x = new FloatPointer(a.toFloatArray());
      FloatPointer y = new FloatPointer(b.toFloatArray());
      return () ->
          cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, x, n, y, n, 0, c, n);
    }
    DoublePointer x = new DoublePointer(a.toDoubleArray());
    DoublePointer y = new DoublePointer(b.toDoubleArray());
    DoublePointer c = (DoublePointer) product;
    return () ->
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, x, n, y, n, 0, c, n);
  }

  /** Returns the norm of the difference, as a share of the product's. */
  private static double difference(double[] ours, Pointer theirs) {
    ByteBuffer bytes = theirs.asByteBuffer();
    double error = 0;
    double norm = 0;
    for (double value : ours) {
      double difference =
          value - (theirs instanceof FloatPointer ? bytes.getFloat() : bytes.getDouble());
      error += difference * difference;
      norm += value * value;
    }
    return Math.sqrt(error / norm);
  }
}
