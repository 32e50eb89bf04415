package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.Arrays;
import java.util.OptionalInt;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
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
  private Gpu gpu;
  private long address;

  @BeforeEach
  void allocate() throws Obstacle {
    gpu = CudaDriver.start().choose(OptionalInt.of(0));
    address = gpu.allocate(80);
  }

  @AfterEach
  void free() {
    gpu.free(address);
  }

  private static void assertRefused(Runnable call, String code) {
    assertThatExceptionOfType(DeviceException.class)
        .isThrownBy(call::run)
        .withMessageContaining(code)
        .matches(e -> !e.isOutOfMemory());
  }

  @Test
  void freshMemoryIsPoisoned() {
    double[] values = new double[10];
    gpu.download(address, values, 0, 80);
    assertThat(Arrays.stream(values)).allMatch(value -> value.isNaN());
  }

  @Test
  void aCallNeedsAContext() {
    assertThat(JCudaDriver.cuMemsetD8(Gpu.pointer(address), (byte) 0, 8))
        .isEqualTo(CUresult.CUDA_ERROR_INVALID_CONTEXT);
  }

  @Test
  void aCopyMustStayInsideItsAllocation() {
    assertRefused(() -> gpu.upload(new double[10], 0, address + 8, 80), "INVALID_VALUE");
  }

  @Test
  void aKernelMustStayInsideItsAllocation() {
    assertRefused(() -> gpu.launch("Fill_f64", 1, new long[] {11, 0, address}), "ILLEGAL_ADDRESS");
  }

  @Test
  void aKernelMustStayOnItsDevice() throws Obstacle {
    Gpu other = CudaDriver.start().choose(OptionalInt.of(1));
    assertRefused(
        () -> other.launch("Fill_f64", 1, new long[] {10, 0, address}), "ILLEGAL_ADDRESS");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, Integer.MIN_VALUE})
  void aGridMustBeWithinTheLimits(int blocks) {
    assertRefused(
        () -> gpu.launch("Fill_f64", blocks, new long[] {10, 0, address}), "INVALID_VALUE");
  }

  @Test
  void aKernelMustBeInThePtx() throws Obstacle {
    Ptx ptx = Ptx.load();
    Gpu lacking =
        new Gpu(
            0,
            new Ptx(
                ptx.text().replace("Fill_f64", "Other"), ptx.cudaVersion(), ptx.argumentWords()));
    assertRefused(() -> lacking.launch("Fill_f64", 1, new long[] {10, 0, address}), "NOT_FOUND");
  }
}
