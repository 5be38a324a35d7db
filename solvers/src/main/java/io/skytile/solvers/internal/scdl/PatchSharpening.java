package io.skytile.solvers.internal.scdl;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.FinerGrid;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Doubles an image: the window at (x, y) predicts the patch at (2x, 2y), and overlaps are averaged.
 * A window with a missing pixel predicts nothing.
 */
record PatchSharpening(Predictor predictor, int side) implements Sharpening {
  /** A knot's pull on a spline falls 3.7 times a knot, so from here on it is below rounding. */
  private static final int SPLINE_HALO = 16;

  @Override
  public ImageInfo result(ImageInfo image) {
    return new ImageInfo(
        image.file(),
        image.index(),
        image.name(),
        image.axes(),
        2 * image.width() - 1,
        2 * image.height() - 1,
        1,
        Encoding.of(SampleType.FLOAT32),
        FinerGrid.of(image.metadata().unscaled()));
  }

  @Override
  public int halo() {
    return side - 1;
  }

  /** The input's pixels that a window of the result lies in. */
  private static Window core(Window target) {
    return Window.between(
        target.x() / 2,
        target.y() / 2,
        (target.right() - 1) / 2 + 1,
        (target.bottom() - 1) / 2 + 1);
  }

  /** Each pixel adds up its windows in raster order, whatever the tile, so there are no seams. */
  @Override
  public Result sharpen(ImageSource reader, Window target) throws IOException {
    Window read = core(target).grow(halo(), halo(), reader.info().bounds());
    float[] samples = reader.read(read).samples();
    Result result = new Result(Raster.allocate(target, 1), Raster.allocate(target, 1));
    float[] sums = result.predicted().samples();
    float[] affineSums = result.affineAlone().samples();
    int[] counts = new int[sums.length];
    int span = 2 * side - 1;
    Predictor.Queue queue =
        predictor
        .new Queue(
            (start, predicted, affine, lane) -> {
              int left = 2 * (read.x() + start % read.width()) - target.x();
              int top = 2 * (read.y() + start / read.width()) - target.y();
              for (int row = Math.max(0, -top);
                  row < Math.min(span, target.height() - top);
                  row++) {
                for (int column = Math.max(0, -left);
                    column < Math.min(span, target.width() - left);
                    column++) {
                  int from = (row * span + column) * Blocks.WIDTH + lane;
                  int to = (top + row) * target.width() + left + column;
                  sums[to] += predicted[from];
                  affineSums[to] += affine[from];
                  counts[to]++;
                }
              }
            });
    int[] offsets =
        IntStream.range(0, side * side).map(i -> i / side * read.width() + i % side).toArray();
    for (int y = 0; y + side <= read.height(); y++) {
      for (int x = 0; x + side <= read.width(); x++) {
        queue.offer(y * read.width() + x, samples, y * read.width() + x, offsets);
      }
    }
    queue.flush();
    for (int i = 0; i < sums.length; i++) {
      // Zero over zero leaves NaN where no window was whole.
      sums[i] /= counts[i];
      affineSums[i] /= counts[i];
    }
    return result;
  }

  @Override
  public Raster interpolate(ImageSource reader, Window target) throws IOException {
    Window read = core(target).grow(SPLINE_HALO, SPLINE_HALO, reader.info().bounds());
    float[] samples = reader.read(read).samples();
    double[] columns =
        IntStream.range(target.x(), target.right()).mapToDouble(x -> x / 2.0 - read.x()).toArray();
    double[] rows =
        IntStream.range(target.y(), target.bottom()).mapToDouble(y -> y / 2.0 - read.y()).toArray();
    float[] widened = new float[read.height() * target.width()];
    Spline along = new Spline(read.width(), columns);
    for (int y = 0; y < read.height(); y++) {
      along.interpolate(samples, y * read.width(), 1, widened, y * target.width());
    }
    Raster result = Raster.allocate(target, 1);
    Spline down = new Spline(read.height(), rows);
    for (int x = 0; x < target.width(); x++) {
      down.interpolate(widened, x, target.width(), result.samples(), x);
    }
    return result;
  }
}
