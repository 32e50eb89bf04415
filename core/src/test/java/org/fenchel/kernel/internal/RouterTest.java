package org.fenchel.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.backend.BackendProvider;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.fenchel.kernel.internal.backend.ForwardingKernels;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.backend.MatrixKernels;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.reference.ReferenceProvider;
import org.fenchel.kernel.internal.routing.Product;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.kernel.internal.routing.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouterTest {
  private static final Workload HUGE = new Workload(Precision.F32, 1L << 30, 1e15, 1e13, 0);

  private final List<String> events = new ArrayList<>();

  /** The reference under another name. It records when it is loaded and what it multiplies. */
  private class Fake implements BackendProvider {
    private final Backend backend;
    private final String obstacle;
    private long memory = Long.MAX_VALUE;

    Fake(Backend backend, String obstacle) {
      this.backend = backend;
      this.obstacle = obstacle;
    }

    @Override
    public Backend backend() {
      return backend;
    }

    @Override
    public Optional<String> obstacle() {
      events.add("load " + backend);
      return Optional.ofNullable(obstacle);
    }

    @Override
    public String detail() {
      return "a fake";
    }

    @Override
    public boolean hasDevice() {
      return backend == Backend.CUDA;
    }

    @Override
    public List<DeviceProperties> devices() {
      return List.of(new DeviceProperties(0, "fake", memory, 28, 12e12, 0.2e12, 360e9));
    }

    @Override
    public Kernels open(Request request, Kernels host) {
      MatrixKernels real = new ReferenceProvider().matrices(Precision.F32);
      Object recording =
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {MatrixKernels.class},
              (proxy, method, arguments) -> {
                events.add(method.getName() + " on " + backend);
                return method.invoke(real, arguments);
              });
      return new ForwardingKernels(host) {
        @Override
        public MatrixKernels matrices(Precision precision) {
          return (MatrixKernels) recording;
        }
      };
    }
  }

  private final Fake gpu = new Fake(Backend.CUDA, null);

  private Workspace auto(Timings timings, Workload work) {
    Router router =
        new Router(
            List.of(new Fake(Backend.SIMD, null), new Fake(Backend.BLAS, null), gpu), timings);
    return router.route(new Request(Backend.AUTO, 2), work);
  }

  /** BLAS takes two seconds to load, and is twice as fast at an f32 GEMM from 64² on. */
  private static Timings blasWinsFrom64() {
    Map<String, Double> values = new HashMap<>(Map.of(Timings.start(Backend.BLAS), 2.0));
    for (int size = 0; size < Product.SIZES; size++) {
      double seconds = Product.GEMM.flops(size) / 1e11;
      values.put(Timings.product(Backend.SIMD, Product.GEMM, Precision.F32, size), seconds);
      values.put(
          Timings.product(Backend.BLAS, Product.GEMM, Precision.F32, size),
          size >= 2 ? seconds / 2 : 2 * seconds);
    }
    return Timings.of(values);
  }

  private static void multiply(Workspace workspace, int m, int n, int depth) {
    Products.gemm(
        1,
        workspace.zeros(Shape.of(m, depth), Precision.F32),
        false,
        workspace.zeros(Shape.of(depth, n), Precision.F32),
        false,
        0,
        workspace.zeros(Shape.of(m, n), Precision.F32));
  }

  @Test
  void autoFallsBackAndSaysWhyButANamedBackEndDoesNot() {
    Router router = new Router(List.of(new Fake(Backend.SIMD, "the moon is wrong")), Timings.NONE);
    Workspace workspace = router.route(new Request(Backend.AUTO, 1), HUGE);
    assertThat(workspace.backend()).isEqualTo(Backend.REFERENCE);
    assertThat(workspace.warnings()).singleElement().asString().contains("the moon is wrong");
    assertThatThrownBy(() -> router.route(new Request(Backend.SIMD, 1), HUGE))
        .isInstanceOf(BackendUnavailableException.class)
        .hasMessageContaining("the moon is wrong");
    assertThatThrownBy(() -> router.route(new Request(Backend.CUDA, 1), HUGE))
        .hasMessageContaining("fenchel-gpu");
  }

  @Test
  void theGpuIsLoadedOnlyForWorkThatRepaysItAndTakenOnlyIfItFits() {
    assertThat(auto(Timings.NONE, new Workload(Precision.F32, 1 << 23, 0, 1e9, 0)).backend())
        .isEqualTo(Backend.SIMD);
    assertThat(events).containsOnly("load simd");
    assertThat(auto(Timings.NONE, HUGE).backend()).isEqualTo(Backend.CUDA);
    assertThat(auto(Timings.of(Map.of(Timings.stream(Backend.CUDA), 1e6)), HUGE).backend())
        .isEqualTo(Backend.SIMD);
    gpu.memory = 1L << 29;
    Workspace crowded = auto(Timings.NONE, HUGE);
    assertThat(crowded.backend()).isEqualTo(Backend.SIMD);
    assertThat(crowded.warnings()).singleElement().asString().contains("1024 MB", "has 512 MB");
  }

  @Test
  void eachProductGoesWhereItsSizeWasFasterAndBlasLoadsAtTheFirst() {
    Workspace workspace = auto(blasWinsFrom64(), Workload.OPEN_ENDED);
    events.clear();
    workspace.hold(workspace.zeros(Shape.of(1), Precision.F32));
    multiply(workspace, 44, 44, 44);
    multiply(workspace, 1000, 1000, 2);
    assertThat(workspace.backend()).isEqualTo(Backend.SIMD);
    multiply(workspace.scope(), 47, 47, 47);
    multiply(workspace, 16, 16, 16);
    assertThat(workspace.backend()).isEqualTo(Backend.BLAS);
    workspace.close();
    assertThat(events)
        .containsExactly(
            "gemm on simd",
            "gemm on simd",
            "load blas",
            "hold on blas",
            "gemm on blas",
            "gemm on simd",
            "release on simd",
            "release on blas");
  }

  /** BLAS saves 5e-12 s a flop, so it takes 4e11 of them to win two seconds back. */
  @ParameterizedTest
  @CsvSource({"3e11, gemm on simd", "5e11, gemm on blas"})
  void blasIsUsedOnlyIfItWinsItsLoadingBack(double productFlops, String expected) {
    multiply(
        auto(blasWinsFrom64(), new Workload(Precision.F32, 0, 0, 0, productFlops)), 64, 64, 64);
    assertThat(events).endsWith(expected);
  }

  @Test
  void timingsSurviveTheirFileAndAnUnusableOneIsOnlyAWarning(@TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("new/routing.properties");
    blasWinsFrom64().write(file);
    assertThat(Timings.read(file)).usingRecursiveComparison().isEqualTo(blasWinsFrom64());
    String good = Files.readString(file);
    for (String bad :
        List.of(
            good.replace("version=1", "version=2"),
            good.replace("cores", "hearts"),
            good + "x=fast",
            good + "x=-1",
            "\\u12")) {
      Timings timings = Timings.read(Files.writeString(file, bad));
      assertThat(timings.isEmpty()).isTrue();
      assertThat(auto(timings, Workload.SMALL).warnings())
          .singleElement()
          .asString()
          .contains("routing.properties", "Backends.tune()");
    }
  }

  @Test
  void anUnusableGpuIsAWarningOnlyForWorkThatWouldHaveGained() {
    Router router =
        new Router(
            List.of(new Fake(Backend.SIMD, null), new Fake(Backend.CUDA, "the driver is old")),
            Timings.NONE);
    Request request = new Request(Backend.AUTO, 2);
    assertThat(router.route(request, HUGE).warnings())
        .containsExactly("Ran on the CPU, because the driver is old.");
    assertThat(router.route(request, Workload.SMALL).warnings()).isEmpty();
  }

  @Test
  void launchesWaitsAndSlowDoublesCountAgainstTheGpu() {
    Workload work = new Workload(Precision.F32, 1 << 20, 2e12, 0, 0);
    assertThat(auto(Timings.NONE, work).backend()).isEqualTo(Backend.CUDA);
    for (Workload.OnGpu extra :
        List.of(
            new Workload.OnGpu(1e7, 0, 0, 0, 1),
            new Workload.OnGpu(0, 1e7, 0, 0, 1),
            new Workload.OnGpu(0, 0, 1e12, 0, 1),
            new Workload.OnGpu(0, 0, 0, 1e13, 1),
            new Workload.OnGpu(0, 0, 0, 0, 200))) {
      assertThat(auto(Timings.NONE, work.with(extra)).backend())
          .as("%s", extra)
          .isEqualTo(Backend.SIMD);
    }
  }
}
