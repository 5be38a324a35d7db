package io.skytile.tiling.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KernelChoiceTest {
  @BeforeEach
  void needsVectors() {
    assumeTrue(VectorSupport.ENABLED);
  }

  @Test
  void aRunIsFirstPlainAndThenSharedUntilTheRampEnds() {
    KernelChoice ramp = KernelChoice.rampedOver(1000);

    assertThat(Stream.generate(() -> ramp.vectorShare(640)).limit(4))
        .containsExactly(0, 26, 640, 640);
  }

  @Test
  void aFewCallsGoToTheVectorTwinAndThenAll() {
    KernelChoice ramp = KernelChoice.rampedOver(1 << 25);

    assertThat(Stream.generate(() -> ramp.useVector(1 << 17)).limit(256))
        .filteredOn(vector -> vector)
        .hasSize(2);
    assertThat(Stream.generate(() -> ramp.useVector(1)).limit(3)).containsOnly(true);
  }

  @Test
  void withoutARampTheVectorTwinGetsEverything() {
    assertThat(KernelChoice.AT_ONCE.useVector(1)).isTrue();
    assertThat(KernelChoice.AT_ONCE.vectorShare(640)).isEqualTo(640);
  }
}
