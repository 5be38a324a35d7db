package io.skytile.solvers.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeptCellsTest {
  @Test
  void whatTheHeapHasNoRoomForComesBackFromDisk() throws IOException {
    byte[] samples = new byte[8 << 20];
    new Random(1).nextBytes(samples);
    long cells = Runtime.getRuntime().maxMemory() / 4 / samples.length + 2;
    try (KeptCells kept = KeptCells.open(1, true)) {
      for (long cell = 0; cell < cells; cell++) {
        kept.put(cell, samples);
      }

      assertThat(kept.find(0) == samples).isTrue();
      assertThat(kept.find(cells - 1) == samples).isFalse();
      assertThat(Arrays.equals(kept.find(cells - 1), samples)).isTrue();
    }
  }

  @Test
  void cellsGoWithTheirLastSourceWhereTheImageIsSteeredAndStayAWhileElsewhere() throws IOException {
    for (boolean steeredHere : new boolean[] {true, false}) {
      try (KeptCells kept = KeptCells.open(2, steeredHere)) {
        kept.put(0, new byte[1]);
      }
      try (KeptCells again = KeptCells.open(2, steeredHere)) {
        assertThat(again.find(0) == null).isEqualTo(steeredHere);
      }
    }
    for (long image = 10; image < 20; image++) {
      KeptCells.open(image, false).close();
    }
    try (KeptCells late = KeptCells.open(2, true)) {
      assertThat(late.find(0)).isNull();
    }
  }
}
