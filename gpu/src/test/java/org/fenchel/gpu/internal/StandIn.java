package org.fenchel.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.fenchel.Prerequisites;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * The controls of the stand-in driver. As an extension, it skips tests where the driver could not
 * be built, and fails any that leaves memory on a device or a context on its thread.
 */
final class StandIn implements BeforeEachCallback, AfterEachCallback {
  static final Path FOLDER = Path.of("target", "stand-in").toAbsolutePath();
  static final long MEMORY = 1 << 30;
  static final int ORDERS = 3;
  static final int ROTATING = -1;

  private boolean loaded;

  @Override
  public void beforeEach(ExtensionContext context) {
    Path library = FOLDER.resolve("libcuda.so.1");
    Prerequisites.require(
        Files.exists(library),
        "the stand-in driver was not built: it needs Linux on x86-64, nvcc, g++ and make");
    System.load(library.toString());
    loaded = true;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (loaded) {
      setOrder(ROTATING);
      for (int device = 0; device < 2; device++) {
        setMemory(device, MEMORY);
        assertThat(bytesInUse(device)).as("bytes left on GPU %d", device).isZero();
      }
      assertThat(contextDepth()).as("contexts left current").isZero();
    }
  }

  static Workspace open(int device) {
    return Router.open(new Request(Backend.CUDA, 1, OptionalInt.of(device), false));
  }

  /** Returns the compiler that built the kernels. */
  static String compiler() throws IOException {
    return Files.readString(Path.of("target", "cuda", "compiler"));
  }

  static Options options() {
    return Options.defaults().backend(Backend.CUDA);
  }

  static native long launches();

  static native long blocks();

  /** Returns how often the host has waited for a stream or an event. */
  static native long waits();

  /** Returns how many contexts have been made. */
  static native long contexts();

  static native long allocations();

  static native long bytesUploaded();

  static native long bytesDownloaded();

  static native long bytesInUse(int device);

  /** Returns the most that has been in use since the last call. */
  static native long takePeakBytes(int device);

  static native int contextDepth();

  /** Clears a sticky error, and frees all memory. */
  static native void revive(int device);

  static native void setMemory(int device, long bytes);

  /** Runs blocks, warps and lanes forward (0), backward (1), shuffled (2), or each way in turn. */
  static native void setOrder(int order);
}
