package io.skytile.tiling.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KernelRampTest {
  @BeforeEach
  void needsVectors() {
    assumeTrue(VectorSupport.ENABLED);
  }

  @Test
  void aRunIsSharedUntilTheRampEnds() {
    KernelRamp ramp = new KernelRamp(1000);

    assertThat(Stream.generate(() -> ramp.share(640)).limit(4)).containsExactly(20, 20, 640, 640);
  }

  @Test
  void aFewCallsGoToTheVectorTwinAndThenAll() {
    KernelRamp.Twins<String> twins = new KernelRamp.Twins<>("plain", () -> "vector");

    assertThat(Stream.generate(() -> twins.forPixels(1 << 17)).limit(256))
        .filteredOn("vector"::equals)
        .hasSize(2);
    assertThat(Stream.generate(() -> twins.forPixels(1)).limit(3)).containsOnly("vector");
  }
}
