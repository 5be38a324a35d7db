package io.skytile.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.testing.LocalSpark;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RasterOperationsTest {
  @TempDir Path folder;

  /** A user's own operation on two images, by window. */
  private record ShiftedDifference() implements RasterOperation {
    @Override
    public int haloColumns() {
      return 2;
    }

    @Override
    public void apply(List<Raster> inputs, Raster output) {
      Window core = output.window();
      for (int y = core.y(); y < core.bottom(); y++) {
        for (int x = core.x(); x < core.right(); x++) {
          output.samples()[output.index(x, y, 0)] =
              inputs.get(0).get(x + 2, y) - inputs.get(1).get(x, y);
        }
      }
    }
  }

  @Test
  void runsOneClassOnSeveralImagesWithMirroredHalos() throws IOException {
    StoredImage a = StoredImage.random(30, 20, 1, SampleType.INT8, 1);
    StoredImage b = StoredImage.random(30, 20, 1, SampleType.INT8, 2);
    List<String> inputs =
        List.of(
            a.write(folder.resolve("a.fits")).toString(),
            b.write(folder.resolve("b.tif")).toString());
    Path output = folder.resolve("out.tif");

    RasterOperations.run(LocalSpark.get(), new ShiftedDifference(), inputs, output.toString());

    FloatBuffer result =
        ByteBuffer.wrap(StoredImage.read(output).samples())
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    for (int i = 0; i < 600; i++) {
      int column = i % 30 < 28 ? i % 30 + 2 : 57 - i % 30;
      assertThat(result.get(i)).isEqualTo(a.samples()[i / 30 * 30 + column] - b.samples()[i]);
    }
  }

  @Test
  void aFailingOperationLeavesNothing() throws IOException {
    Path input = StoredImage.random(9, 9, 1, SampleType.UINT8, 1).write(folder.resolve("a.fits"));
    RasterOperation failing =
        (inputs, output) -> {
          throw new IllegalStateException("no result");
        };
    assertThatThrownBy(
            () ->
                RasterOperations.run(
                    LocalSpark.get(), failing, List.of(input.toString()), folder + "/out.fits"))
        .hasMessageContaining("no result");
    assertThat(folder.toFile().list()).containsExactly("a.fits");
  }
}
