package org.fenchel.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fenchel.solver.Checkpoint;
import org.junit.jupiter.api.Test;

class ProgressTest {
  /**
   * Returns the warnings of a solve whose gap falls at a steady rate to 1e-3 in so many seconds.
   */
  private static List<String> warnings(int seconds) {
    StringWriter err = new StringWriter();
    Console console =
        new Console(new PrintWriter(err), new PrintWriter(err), false, new Interruption());
    try (Progress progress = new Progress(console, false, new Goal(false, 1e-3), "problem")) {
      progress.adviseIfLong("Try less.");
      for (int second = 0; second < 30; second++) {
        progress.accept(check(second, Math.pow(1e-3, (double) second / seconds)));
      }
    }
    return console.warnings();
  }

  private static Checkpoint check(int second, double gap) {
    Map<String, Object> answers =
        Map.of(
            "part",
            0,
            "parts",
            1,
            "elapsed",
            Duration.ofSeconds(second),
            "gap",
            OptionalDouble.of(gap),
            "residual",
            OptionalDouble.of(2));
    return (Checkpoint)
        Proxy.newProxyInstance(
            Checkpoint.class.getClassLoader(),
            new Class<?>[] {Checkpoint.class},
            (self, method, arguments) -> answers.get(method.getName()));
  }

  @Test
  void onlyASolveThatIsHeadingForManyMinutesGetsAdviceAndOnlyOnce() {
    assertThat(warnings(600)).containsExactly("Try less.");
    assertThat(warnings(120)).isEmpty();
  }
}
