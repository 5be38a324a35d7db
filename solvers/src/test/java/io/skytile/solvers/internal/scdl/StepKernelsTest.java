package io.skytile.solvers.internal.scdl;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.testing.Cubes;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Values are below 1, and the twins differ only in fusing their multiply-adds. */
@ExtendWith(NeedsVectors.class)
class StepKernelsTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({"1,1", "9,131", "130,25", "5,289"})
  void productMatchesThePlainTwin(int rows, int columns) {
    PackedMatrix matrix =
        PackedMatrix.of(
            DoubleMatrix.of(random.doubles(rows * columns, -1, 1).toArray(), rows, columns), 1);
    float[] block = block(columns);
    float[] fast = block(rows);
    float[] plain = fast.clone();
    matrix.addProduct(block, fast);
    matrix.plainAddProduct(block, plain);
    assertThat(Cubes.distance(fast, plain)).isLessThan(1e-5);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void elementWiseStepsMatchThePlainTwins(Method method) {
    Admm admm = Admm.training(method, 0.1);
    float[][] fast = {block(27), block(27), block(27), block(27), block(27)};
    float[][] plain = Arrays.stream(fast).map(float[]::clone).toArray(float[][]::new);
    Steps.advance(admm, fast[0], fast[1], fast[2], fast[3], fast[4]);
    Steps.plainAdvance(admm, plain[0], plain[1], plain[2], plain[3], plain[4]);
    Steps.shrink(0.125f, method.ordinal(), fast[0], fast[2]);
    Steps.plainShrink(0.125f, method.ordinal(), plain[0], plain[2]);
    for (int i = 0; i < fast.length; i++) {
      assertThat(Cubes.distance(fast[i], plain[i])).isLessThan(1e-6);
    }
  }

  private float[] block(int rows) {
    float[] block = Blocks.allocate(rows);
    for (int i = 0; i < block.length; i++) {
      block[i] = random.nextFloat() - 0.5f;
    }
    return block;
  }
}
