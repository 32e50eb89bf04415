package org.fenchel.gpu.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.fenchel.gpu.internal.driver.CudaDriver;
import org.fenchel.gpu.internal.driver.Gpu;
import org.fenchel.gpu.internal.driver.Obstacle;
import org.fenchel.gpu.internal.driver.Platform;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.fenchel.kernel.internal.backend.KernelLaunch;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.Request;
import org.jspecify.annotations.Nullable;

/** The entry point of the CUDA back end. */
public final class CudaProvider implements BackendProvider {
  private @Nullable CudaDriver driver;
  private @Nullable Obstacle obstacle;
  private volatile @Nullable Consumer<KernelLaunch> observer;

  @Override
  public Backend backend() {
    return Backend.CUDA;
  }

  @Override
  public synchronized Optional<String> obstacle() {
    if (driver == null && obstacle == null) {
      try {
        driver = CudaDriver.start();
      } catch (Obstacle e) {
        obstacle = e;
      } catch (LinkageError e) {
        obstacle = Platform.explain(e);
      }
    }
    return driver != null
        ? driver.failure()
        : Optional.ofNullable(obstacle).map(Obstacle::getMessage);
  }

  @Override
  public synchronized boolean hasDevice() {
    return obstacle().isEmpty() || obstacle == null || obstacle.hasGpu();
  }

  @Override
  public String detail() {
    return driver().describe();
  }

  @Override
  public Kernels open(Request request, Kernels host) {
    return new CudaKernels(driver().choose(request.device()), request.cublas(), host, observer);
  }

  @Override
  public synchronized List<DeviceProperties> devices() {
    return obstacle().isPresent()
        ? List.of()
        : Objects.requireNonNull(driver).usable().stream().map(Gpu::properties).toList();
  }

  @Override
  public void observe(@Nullable Consumer<KernelLaunch> listener) {
    observer = listener;
  }

  private synchronized CudaDriver driver() {
    Optional<String> reason = obstacle();
    if (reason.isPresent()) {
      throw new BackendUnavailableException(Backend.CUDA, reason.get());
    }
    return Objects.requireNonNull(driver);
  }
}
