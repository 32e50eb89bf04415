package org.fenchel.blas.internal;

import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Request;

/** Loads ND4J when it is first asked for, which takes a second or more, and never before. */
public final class BlasProvider implements BackendProvider {
  private static final class Load {
    static final Optional<String> OBSTACLE = attempt();

    private static Optional<String> attempt() {
      // ND4J reads these as it starts, and otherwise logs a banner and advice.
      System.getProperties().putIfAbsent("org.nd4j.log.initialization", "false");
      System.getProperties().putIfAbsent("org.nd4j.avx.ignore", "true");
      System.getProperties().putIfAbsent("org.nd4j.versioncheck", "false");
      try {
        NativeBlas.start();
        return Optional.empty();
      } catch (LinkageError | RuntimeException e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        String platform = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
        return Optional.of(
            "ND4J's native libraries do not load for "
                + platform
                + " ("
                + cause.toString().lines().findFirst().orElse("")
                + ")");
      }
    }
  }

  @Override
  public Backend backend() {
    return Backend.BLAS;
  }

  @Override
  public Optional<String> obstacle() {
    return Load.OBSTACLE;
  }

  @Override
  public String detail() {
    return NativeBlas.describe();
  }

  @Override
  public Kernels open(Request request, Kernels host) {
    return new BlasKernels(request.threads(), host);
  }
}
