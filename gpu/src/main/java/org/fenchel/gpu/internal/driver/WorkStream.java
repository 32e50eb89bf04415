package org.fenchel.gpu.internal.driver;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import jcuda.Pointer;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/**
 * One solve's queue of work on a GPU. It runs in order, beside other streams, and the host waits
 * for it only to read a result. One thread uses it at a time.
 *
 * <p>Copies go by way of page-locked memory. The driver could take a Java array itself, but the
 * collector would then be held up for as long as the copy waits for the device.
 */
public final class WorkStream {
  /** The size of every block, as in {@code launch.cuh}. */
  public static final int THREADS = 256;

  public static final int MOST_WORDS = 48;

  /** The host copies to or from one buffer of this size while the device has the other. */
  private static final int STAGE_BYTES = 2 << 20;

  private final Gpu gpu;
  private final CUstream stream = new CUstream();
  private final LongBuffer arguments =
      ByteBuffer.allocateDirect(MOST_WORDS * Long.BYTES)
          .order(ByteOrder.nativeOrder())
          .asLongBuffer();
  private final Pointer parameters = Pointer.to(Pointer.to(arguments));
  private final Stage[] stages;
  private final CUevent[] stopwatch = new CUevent[2];
  private int turn;
  private int staged;

  /** Page-locked memory, and an event that follows the last copy which uses it. */
  private record Stage(Pointer start, ByteBuffer bytes, CUevent done) {}

  WorkStream(Gpu gpu) {
    this.gpu = gpu;
    gpu.call(
        "cuStreamCreate",
        () -> JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
    Pointer memory = new Pointer();
    gpu.call("cuMemHostAlloc", () -> JCudaDriver.cuMemHostAlloc(memory, 2L * STAGE_BYTES, 0));
    stages = new Stage[2];
    for (int k = 0; k < 2; k++) {
      long offset = (long) k * STAGE_BYTES;
      stages[k] =
          new Stage(
              memory.withByteOffset(offset),
              memory.getByteBuffer(offset, STAGE_BYTES),
              event(CUevent_flags.CU_EVENT_DISABLE_TIMING));
      stopwatch[k] = event(CUevent_flags.CU_EVENT_DEFAULT);
    }
  }

  private CUevent event(int flags) {
    CUevent event = new CUevent();
    gpu.call("cuEventCreate", () -> JCudaDriver.cuEventCreate(event, flags));
    return event;
  }

  /** Returns the driver's stream, for a library to add its work to. */
  public CUstream handle() {
    return stream;
  }

  public void launch(String name, int blocks, long[] words, int count) {
    Gpu.Kernel kernel = gpu.kernel(name);
    // The driver would read as many words as the kernel takes, whatever it was given.
    if (kernel.words() != count) {
      throw new IllegalArgumentException("No kernel " + name + " takes " + count + " arguments.");
    }
    arguments.put(0, words, 0, count);
    gpu.call(
        name,
        () ->
            JCudaDriver.cuLaunchKernel(
                kernel.function(), blocks, 1, 1, THREADS, 1, 1, 0, stream, parameters, null));
  }

  /** Launches a kernel, waits for it, and returns its seconds by the device's clock. */
  public double time(String name, int blocks, long[] words, int count) {
    gpu.kernel(name);
    mark(stopwatch[0]);
    launch(name, blocks, words, count);
    mark(stopwatch[1]);
    finish();
    float[] milliseconds = {0};
    gpu.call(
        "cuEventElapsedTime",
        () -> JCudaDriver.cuEventElapsedTime(milliseconds, stopwatch[0], stopwatch[1]));
    return milliseconds[0] / 1e3;
  }

  public void zero(long address, long bytes) {
    gpu.call(
        "cuMemsetD8Async",
        () -> JCudaDriver.cuMemsetD8Async(Gpu.pointer(address), (byte) 0, bytes, stream));
  }

  /** Sends elements of an array of primitives, which the caller may then change at once. */
  public void upload(Object array, int offset, long address, int count) {
    int size = elementBytes(array);
    for (int done = 0; done < count; ) {
      if (staged == STAGE_BYTES) {
        mark(stages[turn].done());
        turn = 1 - turn;
        staged = 0;
        await(stages[turn].done());
      }
      int part = Math.min(count - done, (STAGE_BYTES - staged) / size);
      copy(array, offset + done, part, stages[turn], staged, true);
      Pointer source = stages[turn].start().withByteOffset(staged);
      long target = address + (long) done * size;
      gpu.call(
          "cuMemcpyHtoDAsync",
          () ->
              JCudaDriver.cuMemcpyHtoDAsync(
                  Gpu.pointer(target), source, (long) part * size, stream));
      staged += (part * size + Long.BYTES - 1) & -Long.BYTES;
      done += part;
    }
  }

  /** Waits for all work so far, and fetches elements. */
  public void download(long address, Object array, int offset, int count) {
    int size = elementBytes(array);
    int most = STAGE_BYTES / size;
    int parts = count == 0 ? 0 : (count - 1) / most + 1;
    // Earlier uploads have left the buffers by the time that these copies reach them.
    for (int k = 0; k <= parts && parts > 0; k++) {
      if (k < parts) {
        Stage stage = stages[k % 2];
        long source = address + (long) k * STAGE_BYTES;
        long bytes = (long) Math.min(most, count - k * most) * size;
        gpu.call(
            "cuMemcpyDtoHAsync",
            () -> JCudaDriver.cuMemcpyDtoHAsync(stage.start(), Gpu.pointer(source), bytes, stream));
        if (k + 1 < parts) {
          mark(stage.done());
        }
      }
      if (k > 0) {
        Stage stage = stages[(k - 1) % 2];
        if (k < parts) {
          await(stage.done());
        } else {
          finish();
        }
        int done = (k - 1) * most;
        copy(array, offset + done, Math.min(most, count - done), stage, 0, false);
      }
    }
  }

  /** Waits for all work so far. A kernel's failure shows here, if not sooner. */
  public void finish() {
    gpu.call("a kernel", () -> JCudaDriver.cuStreamSynchronize(stream));
    staged = 0;
  }

  private void mark(CUevent event) {
    gpu.call("cuEventRecord", () -> JCudaDriver.cuEventRecord(event, stream));
  }

  private void await(CUevent event) {
    gpu.call("a kernel", () -> JCudaDriver.cuEventSynchronize(event));
  }

  private static int elementBytes(Object array) {
    return array instanceof float[] || array instanceof int[] ? Integer.BYTES : Long.BYTES;
  }

  private static void copy(
      Object array, int offset, int count, Stage stage, int start, boolean out) {
    ByteBuffer bytes =
        stage.bytes().slice(start, STAGE_BYTES - start).order(ByteOrder.nativeOrder());
    if (array instanceof float[] floats && out) {
      bytes.asFloatBuffer().put(floats, offset, count);
    } else if (array instanceof float[] floats) {
      bytes.asFloatBuffer().get(floats, offset, count);
    } else if (array instanceof double[] doubles && out) {
      bytes.asDoubleBuffer().put(doubles, offset, count);
    } else if (array instanceof double[] doubles) {
      bytes.asDoubleBuffer().get(doubles, offset, count);
    } else if (array instanceof int[] ints && out) {
      bytes.asIntBuffer().put(ints, offset, count);
    } else if (array instanceof int[] ints) {
      bytes.asIntBuffer().get(ints, offset, count);
    } else if (out) {
      bytes.asLongBuffer().put((long[]) array, offset, count);
    } else {
      bytes.asLongBuffer().get((long[]) array, offset, count);
    }
  }
}
