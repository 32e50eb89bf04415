package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.OptionalInt;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.fenchel.gpu.internal.driver.CudaDriver;
import org.fenchel.gpu.internal.driver.Gpu;
import org.fenchel.gpu.internal.driver.Obstacle;
import org.fenchel.gpu.internal.driver.WorkStream;
import org.fenchel.kernel.DeviceException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stand-in refuses what a driver would, or the other tests would prove little. */
@ExtendWith(StandIn.class)
class StrictnessTest {
  private CudaDriver driver;
  private Gpu gpu;
  private WorkStream stream;
  private long address;

  @BeforeEach
  void allocate() throws Obstacle {
    driver = CudaDriver.start();
    gpu = driver.choose(OptionalInt.of(0));
    stream = gpu.takeStream();
    address = gpu.allocate(80);
  }

  @AfterEach
  void revive() {
    StandIn.revive(0);
    StandIn.revive(1);
  }

  private static void assertRefused(Runnable call, String code) {
    assertThatExceptionOfType(DeviceException.class)
        .isThrownBy(call::run)
        .withMessageContaining(code)
        .matches(e -> !e.isOutOfMemory());
  }

  private void fill(WorkStream on, int blocks, long count, double value) {
    on.launch("Fill_f64", blocks, new long[] {count, Double.doubleToLongBits(value), address}, 3);
  }

  private double[] read(WorkStream on) {
    double[] values = new double[10];
    on.download(address, values, 0, 10);
    return values;
  }

  @Test
  void freshMemoryIsPoisonedUntilItsOwnStreamIsWaitedFor() {
    long[] before = {StandIn.blocks(), StandIn.waits()};
    fill(stream, 3, 10, 2);
    assertThat(Arrays.stream(read(gpu.takeStream()))).allMatch(value -> value.isNaN());
    assertThat(read(stream)).containsOnly(2);
    assertThat(StandIn.blocks() - before[0]).isEqualTo(3);
    assertThat(StandIn.waits() - before[1]).isEqualTo(2);
  }

  @Test
  void aCallNeedsAContext() {
    assertThat(JCudaDriver.cuMemFree(Gpu.pointer(address)))
        .isEqualTo(CUresult.CUDA_ERROR_INVALID_CONTEXT);
  }

  @Test
  void aCopyMustStayInsideItsAllocation() {
    assertRefused(() -> stream.upload(new double[10], 0, address + 8, 10), "INVALID_VALUE");
  }

  @Test
  void memoryMustOutliveItsWork() {
    stream.zero(address, 80);
    gpu.free(address);
    assertRefused(stream::finish, "ILLEGAL_ADDRESS");
  }

  @Test
  void aKernelThatLeavesItsAllocationEndsItsGpuForGood() {
    fill(stream, 1, 11, 0);
    assertThat(gpu.failure()).isEmpty();
    assertRefused(stream::finish, "ILLEGAL_ADDRESS");
    assertRefused(() -> gpu.allocate(8), "ILLEGAL_ADDRESS");
    assertThat(driver.usable())
        .containsExactly(driver.choose(OptionalInt.empty()))
        .doesNotContain(gpu);
  }

  @Test
  void aKernelMustStayOnItsDevice() {
    WorkStream other = driver.choose(OptionalInt.of(1)).takeStream();
    fill(other, 1, 10, 0);
    assertRefused(other::finish, "ILLEGAL_ADDRESS");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, Integer.MIN_VALUE})
  void aGridMustBeWithinTheLimits(int blocks) {
    assertRefused(() -> fill(stream, blocks, 10, 0), "INVALID_VALUE");
  }

  @Test
  void aKernelMustExistAndGetItsArguments() {
    assertRefused(() -> stream.launch("Other", 1, new long[3], 3), "NOT_FOUND");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> stream.launch("Fill_f64", 1, new long[3], 2));
  }
}
