package io.skytile.solvers.internal.ops.background;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

class BadCellsTest {
  @RepeatedTest(20)
  void aBadCellTakesTheMeanOfAllNearestGoodOnes(RepetitionInfo repetition) {
    Random random = new Random(repetition.getCurrentRepetition());
    int columns = 1 + random.nextInt(12);
    float[] given = new float[columns * (1 + random.nextInt(12))];
    for (int i = 0; i < given.length; i++) {
      given[i] = i == given.length / 2 || random.nextInt(6) == 0 ? random.nextFloat() : Float.NaN;
    }
    float[] sky = given.clone();
    BadCells.fill(sky, given.clone(), columns);

    int[] good = IntStream.range(0, given.length).filter(i -> !Float.isNaN(given[i])).toArray();
    for (int i = 0; i < given.length; i++) {
      int cell = i;
      IntUnaryOperator distance =
          other ->
              square(other % columns - cell % columns) + square(other / columns - cell / columns);
      int least = IntStream.of(good).map(distance).min().orElseThrow();
      double mean =
          IntStream.of(good)
              .filter(other -> distance.applyAsInt(other) == least)
              .mapToDouble(other -> given[other])
              .average()
              .orElseThrow();
      assertThat((double) sky[i]).isCloseTo(mean, within(1e-6));
    }
  }

  private static int square(int value) {
    return value * value;
  }
}
