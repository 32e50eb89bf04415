package org.fenchel.gpu.internal;

import java.util.List;
import java.util.OptionalInt;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;

/** A child's main class. It prints a sum from the GPU, or why it could not. */
final class Probe {
  private Probe() {}

  public static void main(String[] arguments) {
    if (List.of(arguments).contains("construct")) {
      System.out.println(new CudaProvider().backend());
      return;
    }
    boolean cublas = List.of(arguments).contains("cublas");
    try (Workspace workspace =
        Router.open(new Request(Backend.CUDA, 1, OptionalInt.empty(), cublas))) {
      System.out.println(
          "sum " + workspace.place(Tensor.wrap(new double[] {1, 2, 4}), Precision.F32).sum());
    } catch (BackendUnavailableException | DeviceException e) {
      System.out.println(e.getMessage());
    }
  }
}
