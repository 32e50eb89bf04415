package org.fenchel.kernel.internal.routing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.fenchel.kernel.internal.backend.Request;

/**
 * Where {@code auto} would run some work, by its forecast.
 *
 * @param reason why, as a clause in lower case
 * @param missesGpu whether it stays on the host only because a GPU that is there cannot be used
 */
public record Placement(boolean onGpu, String reason, boolean missesGpu) {
  /** Stands in for a GPU that cannot be asked: a small one, with slow double precision. */
  private static final DeviceProperties MODEST =
      new DeviceProperties(0, "", Long.MAX_VALUE, 20, 6e12, 0.1e12, 250e9);

  /** A forecast of memory is rough, and other programs use the device too. */
  private static final double HEADROOM = 1.1;

  /** The GPUs of a machine. Each method may load the driver. */
  public interface Gpus {
    Optional<String> obstacle();

    /** Returns whether there seems to be one, be it usable or not. */
    boolean exist();

    List<DeviceProperties> usable();
  }

  /** Decides. It asks for the GPUs only if one might be faster. */
  public static Placement of(Workload work, Request request, Forecast forecast, Gpus gpus) {
    double host = forecast.hostSeconds(work, request.threads());
    String onHost = "about " + seconds(host) + " on the CPU";
    if (!forecast.mayFavourGpu(work, request.threads())) {
      return new Placement(
          false, onHost + ", too little to start a GPU and send it the work", false);
    }
    Optional<DeviceProperties> found =
        gpus.usable().stream()
            .filter(gpu -> gpu.index() == request.device().orElse(gpu.index()))
            .max(Comparator.comparingLong(DeviceProperties::memoryBytes));
    if (found.isEmpty()) {
      boolean missed = gpus.exist() && forecast.gpuSeconds(work, MODEST) < host;
      String obstacle =
          gpus.obstacle().orElse("there is no usable GPU " + request.device().orElse(0));
      return new Placement(
          false, gpus.exist() ? obstacle : onHost + ", and there is no GPU", missed);
    }
    DeviceProperties gpu = found.get();
    double device = forecast.gpuSeconds(work, gpu);
    Optional<String> shortage = shortage(work, gpu.memoryBytes(), "");
    return device < host && shortage.isPresent()
        ? new Placement(false, shortage.get(), true)
        : new Placement(
            device < host, onHost + " and " + seconds(device) + " on the " + gpu.name(), false);
  }

  /** Returns why the work does not fit in so much of a GPU's memory, if it does not. */
  public static Optional<String> shortage(Workload work, long bytes, String adjective) {
    return HEADROOM * (double) work.residentBytes() <= (double) bytes
        ? Optional.empty()
        : Optional.of(
            "the solve needs about "
                + (work.residentBytes() >> 20)
                + " MB and the GPU has "
                + (bytes >> 20)
                + " MB"
                + adjective);
  }

  /** Returns the sentence that tells a user why a GPU was not used. */
  public static String warning(String reason) {
    return "Ran on the CPU, because " + reason + ".";
  }

  /** Returns the sentence for work that a GPU began. */
  public static String warning(DeviceException failure) {
    return failure.isOutOfMemory()
        ? "The GPU ran out of memory, so the solve was finished on the CPU."
        : "The solve was finished on the CPU. " + failure.getMessage();
  }

  private static String seconds(double value) {
    return new BigDecimal(value).round(new MathContext(2)).stripTrailingZeros().toPlainString()
        + " s";
  }
}
