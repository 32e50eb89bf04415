package org.fenchel.machine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.routing.Product;
import org.fenchel.kernel.internal.routing.Timings;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.machine.internal.Scenarios;
import org.fenchel.machine.internal.Trial;
import org.fenchel.machine.internal.Tuner;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;

/** The back ends of this machine. Each call may load native libraries, which takes seconds. */
public final class Backends {
  private Backends() {}

  /** Returns the state of every back end but {@code AUTO}. */
  public static List<BackendStatus> list() {
    List<BackendStatus> all = new ArrayList<>();
    for (Backend backend : Backend.values()) {
      if (backend != Backend.AUTO) {
        Optional<String> obstacle = Router.installed().obstacle(backend);
        all.add(
            new BackendStatus(
                backend,
                obstacle.isEmpty(),
                obstacle.orElseGet(() -> Router.installed().provider(backend).detail())));
      }
    }
    return List.copyOf(all);
  }

  /**
   * Runs every kernel of the options' back end, in both precisions and at awkward sizes, and
   * compares it with the reference.
   *
   * @throws BackendUnavailableException if that back end cannot run here
   */
  public static CheckReport check(Options options) {
    Request request = Requests.of(options);
    try (Workspace probe = Router.open(request, Workload.SMALL)) {
      Router.installed().provider(probe.backend()).warmUp();
    }
    List<String> failures = new ArrayList<>();
    AtomicInteger comparisons = new AtomicInteger();
    Scenarios.all(
        (name, ulps, scenario) -> {
          for (Precision precision : Precision.values()) {
            comparisons.incrementAndGet();
            try {
              Trial trial = new Trial(name, precision, scenario);
              trial.compare(trial.runOn(Router.open(request, Workload.SMALL)), ulps);
            } catch (Trial.Failure | DeviceException | BackendUnavailableException e) {
              failures.add(name + " in " + precision + ": " + e.getMessage());
            }
          }
        });
    return new CheckReport(comparisons.get(), List.copyOf(failures));
  }

  /**
   * Times the available back ends and stores the result, by which {@link Backend#AUTO} routes from
   * then on. It takes about a minute, and is best run in a fresh JVM on an idle machine.
   *
   * @param options the threads and the GPU to measure
   * @param progress gets a line for each measurement
   * @return the file written
   */
  public static Path tune(Options options, Consumer<String> progress) throws IOException {
    Path file = Timings.file();
    Timings timings = new Tuner(Requests.of(options), Product.SIZES, progress).measure();
    timings.write(file);
    Router.installed().use(timings);
    return file;
  }

  /** Returns, in sentences, where {@link Backend#AUTO} sends products and on what evidence. */
  public static List<String> routing() {
    return Router.installed().describe();
  }
}
