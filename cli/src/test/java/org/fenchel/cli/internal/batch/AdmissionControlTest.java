package org.fenchel.cli.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class AdmissionControlTest {
  private static final ResourceDemand SMALL = new ResourceDemand(10, false, 0, true, false);
  private static final ResourceDemand LARGE = new ResourceDemand(10, true, 0, true, false);

  /** Returns once the job is inside or waits at the gate. */
  private static CompletableFuture<AdmissionControl.Place> arrive(
      AdmissionControl gate, ResourceDemand demand) {
    CompletableFuture<AdmissionControl.Place> place = new CompletableFuture<>();
    Thread thread = new Thread(() -> place.complete(gate.enter(demand, 100)));
    thread.setDaemon(true);
    thread.start();
    while (!place.isDone() && thread.getState() != Thread.State.WAITING) {
      LockSupport.parkNanos(100_000);
    }
    return place;
  }

  @Test
  void smallJobsShareTheCoresAndALargeOneGetsThemAllInItsTurn() {
    AdmissionControl gate = new AdmissionControl(4, 4, 1000, List.of());
    AdmissionControl.Place first = gate.enter(SMALL, 100);
    AdmissionControl.Place second = gate.enter(SMALL, 2);
    assertThat(List.of(first.threads(), second.threads())).containsExactly(1, 2);
    CompletableFuture<AdmissionControl.Place> large = arrive(gate, LARGE);
    CompletableFuture<AdmissionControl.Place> later = arrive(gate, SMALL);
    assertThat(large).isNotDone();
    assertThat(later).isNotDone();
    first.close();
    second.close();
    assertThat(large.join().threads()).isEqualTo(4);
    assertThat(later).isNotDone();
    large.join().close();
    assertThat(later.join().threads()).isEqualTo(1);
  }

  @Test
  void memoryLimitsTheCompanyAndAJobThatWantsTooMuchRunsAlone() {
    AdmissionControl gate = new AdmissionControl(8, 8, 25, List.of());
    AdmissionControl.Place first = gate.enter(SMALL, 100);
    AdmissionControl.Place second = gate.enter(SMALL, 100);
    assertThat(first.threads()).isEqualTo(4);
    CompletableFuture<AdmissionControl.Place> third = arrive(gate, SMALL);
    assertThat(third).isNotDone();
    first.close();
    third.join().close();
    CompletableFuture<AdmissionControl.Place> greedy =
        arrive(gate, new ResourceDemand(999, false, 0, false, false));
    assertThat(greedy).isNotDone();
    second.close();
    assertThat(greedy.join().threads()).isEqualTo(8);
  }

  @Test
  void aJobThatAsksForThreadsTakesAsManySeats() {
    AdmissionControl gate = new AdmissionControl(4, 4, 1000, List.of());
    gate.enter(new ResourceDemand(10, true, 3, false, false), 100);
    assertThat(arrive(gate, SMALL)).isDone();
    assertThat(arrive(gate, SMALL)).isNotDone();
  }

  @Test
  void largeJobsRunOneOnEachGpuAndTheNextTakesTheOneThatCameFree() {
    AdmissionControl gate = new AdmissionControl(8, 8, 1000, List.of(0, 2));
    AdmissionControl.Place first = gate.enter(LARGE, 1);
    AdmissionControl.Place second = gate.enter(LARGE, 100);
    assertThat(List.of(first.gpu(), second.gpu())).containsExactly(Optional.of(0), Optional.of(2));
    assertThat(first.threads()).isEqualTo(second.threads()).isEqualTo(4);
    CompletableFuture<AdmissionControl.Place> third = arrive(gate, LARGE);
    assertThat(third).isNotDone();
    second.close();
    assertThat(third.join().gpu()).contains(2);
  }
}
