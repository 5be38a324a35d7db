package io.skytile.yarn.internal.spark;

import static io.skytile.yarn.internal.spark.LocalityWait.Prospect.NO_EXECUTOR;
import static io.skytile.yarn.internal.spark.LocalityWait.Prospect.RUNNING_EXECUTOR;
import static io.skytile.yarn.internal.spark.LocalityWait.Prospect.STARTING_EXECUTOR;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LocalityWaitTest {
  private final LocalityWait wait = new LocalityWait(10);

  @Test
  void nobodyWaitsForAHostWithoutAnExecutor() {
    assertThat(wait.allowsRemote(0, NO_EXECUTOR)).isTrue();
  }

  @Test
  void aBusyHostKeepsItsTasksForOneWait() {
    assertThat(wait.allowsRemote(100, RUNNING_EXECUTOR)).isFalse();
    assertThat(wait.allowsRemote(109, RUNNING_EXECUTOR)).isFalse();
    assertThat(wait.allowsRemote(110, RUNNING_EXECUTOR)).isTrue();
  }

  @Test
  void theClockStandsWhileAnExecutorStartsButNotForEver() {
    assertThat(wait.allowsRemote(100, STARTING_EXECUTOR)).isFalse();
    assertThat(wait.allowsRemote(115, STARTING_EXECUTOR)).isFalse();
    assertThat(wait.allowsRemote(129, STARTING_EXECUTOR)).isFalse();
    assertThat(wait.allowsRemote(130, STARTING_EXECUTOR)).isTrue();
  }

  @Test
  void zeroNeverWaits() {
    assertThat(new LocalityWait(0).allowsRemote(5, STARTING_EXECUTOR)).isTrue();
  }
}
