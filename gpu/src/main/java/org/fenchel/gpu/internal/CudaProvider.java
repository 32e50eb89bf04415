package org.fenchel.gpu.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Request;
import org.jspecify.annotations.Nullable;

/** The entry point of the CUDA back end. */
public final class CudaProvider implements BackendProvider {
  private @Nullable CudaDriver driver;
  private @Nullable String obstacle;

  @Override
  public Backend backend() {
    return Backend.CUDA;
  }

  @Override
  public synchronized Optional<String> obstacle() {
    if (driver == null && obstacle == null) {
      try {
        Platform.requireDriver();
        driver = CudaDriver.start();
      } catch (Obstacle e) {
        obstacle = e.getMessage();
      } catch (LinkageError e) {
        obstacle = Platform.explain(e);
      }
    }
    return Optional.ofNullable(obstacle);
  }

  @Override
  public String detail() {
    return driver().describe();
  }

  @Override
  public Kernels open(Request request, Kernels host) {
    return new CudaKernels(driver().choose(request.device()), request.cublas(), host);
  }

  @Override
  public long freeBytes(Request request) {
    return driver().choose(request.device()).freeBytes();
  }

  @Override
  public List<Integer> devices() {
    return driver().usable();
  }

  private synchronized CudaDriver driver() {
    Optional<String> reason = obstacle();
    if (reason.isPresent()) {
      throw new BackendUnavailableException(Backend.CUDA, reason.get());
    }
    return Objects.requireNonNull(driver);
  }
}
