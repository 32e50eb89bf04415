package org.fenchel.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void concurrentCallersEachGetEveryTaskOnceAndSeatsAreNeverShared() {
    IntStream.range(0, 4)
        .parallel()
        .forEach(
            caller -> {
              Workers workers = new Workers(3);
              for (int round = 0; round < 500; round++) {
                AtomicIntegerArray runs = new AtomicIntegerArray(17);
                AtomicIntegerArray seated = new AtomicIntegerArray(3);
                workers.run(
                    17,
                    (seat, task) -> {
                      assertThat(seated.incrementAndGet(seat)).isOne();
                      runs.incrementAndGet(task);
                      seated.decrementAndGet(seat);
                    });
                assertThat(IntStream.range(0, 17).map(runs::get)).containsOnly(1);
              }
            });
  }

  @Test
  void aFailureReachesTheCallerAndHelpersAreDaemons() {
    assertThatThrownBy(() -> new Workers(2).run(50, (seat, task) -> Objects.checkIndex(task, 49)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().startsWith("fenchel-"))
        .isNotEmpty()
        .allMatch(Thread::isDaemon);
  }
}
