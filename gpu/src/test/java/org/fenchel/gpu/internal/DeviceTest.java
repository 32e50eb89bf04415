package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.fenchel.gpu.internal.driver.WorkStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The choice of device, and the life of its memory. */
@ExtendWith(StandIn.class)
class DeviceTest {
  private static final Shape MEBIBYTE = Shape.of(1 << 17);

  @Test
  void workCountsAsTheGpusOnlyOnceAKernelIsLaunched() {
    try (Workspace workspace = StandIn.open(0)) {
      Dense x = workspace.place(Dense.wrap(new double[] {3, 4}, Shape.of(2)), Precision.F64);
      assertThat(x.toHost().sum()).isEqualTo(7);
      assertThat(workspace.backend()).isIn(Backend.SIMD, Backend.REFERENCE);
      assertThat(x.sum()).isEqualTo(7);
      assertThat(workspace.backend()).isEqualTo(Backend.CUDA);
    }
  }

  @Test
  void everyGpuIsListed() {
    StandIn.setMemory(1, 3 << 20);
    assertThat(new CudaProvider().detail())
        .startsWith("GPU 0 (Stand-in GPU A, 1.0 GiB), GPU 1 (Stand-in GPU B, 3.0 MiB)");
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 2})
  void aBadIndexListsTheDevices(int index) {
    assertThatExceptionOfType(BackendUnavailableException.class)
        .isThrownBy(() -> StandIn.open(index))
        .withMessageContainingAll(
            "no usable GPU " + index, "GPU 0 (Stand-in GPU A", "GPU 1 (Stand-in GPU B");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void withoutAnIndexTheEmptierDeviceIsTaken(int busy) {
    // A GPU with no context yet would count as a little fuller than it is.
    try (Workspace idle = StandIn.open(1 - busy);
        Workspace other = StandIn.open(busy)) {
      assertThat(idle.kernels().memory().freeBytes()).isEqualTo(StandIn.MEMORY);
      other.zeros(MEBIBYTE, Precision.F64);
      assertThat(other.kernels().memory().freeBytes()).isEqualTo(StandIn.MEMORY - (1 << 20));
      try (Workspace chosen = Router.open(Backend.CUDA, 1)) {
        chosen.zeros(Shape.of(10), Precision.F32);
        assertThat(StandIn.bytesInUse(1 - busy)).isEqualTo(40);
      }
    }
  }

  @Test
  void devicesInterleaveOnOneThreadAndMoveBetweenThreads() {
    try (Workspace first = StandIn.open(0);
        Workspace second = StandIn.open(1)) {
      Dense x = first.zeros(Shape.of(5), Precision.F32);
      Dense y = second.zeros(Shape.of(5), Precision.F32);
      x.fill(1);
      y.fill(2);
      assertThat(CompletableFuture.supplyAsync(x::sum).join()).isEqualTo(5);
      assertThat(y.sum()).isEqualTo(10);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> x.dot(y))
          .withMessageContaining("not on GPU 0");
    }
  }

  @Test
  void freedMemoryIsReusedAndZeroed() {
    try (Workspace workspace = StandIn.open(0)) {
      try (Workspace scope = workspace.scope()) {
        scope.zeros(MEBIBYTE, Precision.F64).fill(3);
      }
      long allocations = StandIn.allocations();
      assertThat(workspace.zeros(MEBIBYTE, Precision.F64).toDoubleArray()).containsOnly(0);
      assertThat(StandIn.allocations()).isEqualTo(allocations);
    }
  }

  @Test
  void spareBlocksAreGivenUpBeforeMemoryRunsOut() {
    StandIn.setMemory(0, 5 << 19);
    try (Workspace workspace = StandIn.open(0)) {
      try (Workspace scope = workspace.scope()) {
        scope.zeros(MEBIBYTE, Precision.F64);
      }
      workspace.zeros(Shape.of(1 << 18), Precision.F64);
      assertThatExceptionOfType(DeviceException.class)
          .isThrownBy(() -> workspace.zeros(MEBIBYTE, Precision.F64))
          .matches(DeviceException::isOutOfMemory)
          .withMessageContaining("holds 2.0 MiB and needs 1.0 MiB more, but 512.0 KiB is free");
    }
  }

  @Test
  void closingFreesEvenAForgottenScopeAndMayBeRepeated() {
    Workspace workspace = StandIn.open(0);
    Workspace scope = workspace.scope();
    Dense x = scope.zeros(MEBIBYTE, Precision.F64);
    workspace.close();
    assertThat(StandIn.bytesInUse(0)).isZero();
    assertThatIllegalStateException().isThrownBy(x::sum).withMessageContaining("closed");
    scope.close();
    workspace.close();
  }

  @Test
  void tablesOfPointersAreEvictedWithoutHarm() {
    try (Workspace workspace = StandIn.open(0)) {
      Dense x =
          workspace.place(
              Dense.wrap(IntStream.range(0, 300).asDoubleStream().toArray(), Shape.of(300)),
              Precision.F64);
      for (int i = 0; i < 600; i++) {
        List<Dense> group = List.of(x.slice(i % 300, i % 300 + 1));
        assertThat(workspace.kernels().proxes(Precision.F64).groupNorms(group).sum())
            .isEqualTo(i % 300);
      }
    }
  }

  /** Such copies go round both staging buffers, while earlier ones still wait in the stream. */
  @Test
  void largeAndManySmallCopiesArriveWhole() {
    try (Workspace workspace = StandIn.open(0)) {
      double[] values = IntStream.range(0, 1_400_001).asDoubleStream().toArray();
      Dense x = workspace.zeros(Shape.of(values.length), Precision.F64);
      Indices odd = workspace.place(new int[] {7, 8, 9});
      x.write(values);
      for (int start = 0; start < 900_000; start += 3000) {
        Arrays.fill(values, start, start + 3000, -start);
        x.slice(start, start + 3000).write(Arrays.copyOfRange(values, start, start + 3000));
      }
      assertThat(Arrays.mismatch(x.toDoubleArray(), values)).isEqualTo(-1);
      assertThat(odd.toArray()).containsExactly(7, 8, 9);
    }
  }

  @Test
  void eachSolveHasAStreamOfItsOwn() {
    try (Workspace first = StandIn.open(0);
        Workspace second = StandIn.open(0)) {
      assertThat(streamOf(first)).isNotSameAs(streamOf(second));
    }
  }

  private static WorkStream streamOf(Workspace workspace) {
    return ((Pool) workspace.kernels().memory()).stream();
  }
}
