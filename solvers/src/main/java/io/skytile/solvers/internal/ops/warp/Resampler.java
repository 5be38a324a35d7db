package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Samples one input at the pixels of the output, and hands them on row by row. It keeps its buffers
 * from one input to the next. Not thread-safe.
 */
public final class Resampler {
  /** The most samples of an input that are held. A window that needs more is halved. */
  private static final int MAX_BOX_SAMPLES = 1 << 22;

  /** A long window that lies slanted in its input fills little of its box, and is halved sooner. */
  private static final int MAX_SLANTED_SAMPLES = 1 << 19;

  private static final int TILE_SAMPLES = 1 << 21;

  /** An input's pixels. */
  public interface Pixels {
    /**
     * Fills the start of the arrays: all bands with NaN for what is missing, and one variance for
     * each pixel if they are wanted.
     */
    void read(Window box, float[] values, float @Nullable [] variances) throws IOException;
  }

  /** Takes the result. Pixels that it is not given, or that are NaN, are missing. */
  public interface Rows {
    /** The arrays start with the pixel (x, y), and may be changed. */
    void accept(int band, int x, int y, int count, float[] values, float[] variances);
  }

  private interface BoxWork {
    void run(Window box, Window part, List<Patch> patches) throws IOException;
  }

  private final float[] rowValues = new float[Patch.SIDE];
  private final float[] rowVariances = new float[Patch.SIDE];
  private float[] values = new float[0];
  private float[] variances = new float[0];
  private byte[] stored = new byte[0];

  /** Tiles of whole patches, as wide as the cache allows, since files store rows. */
  public static TileSize tileSize(ImageInfo output) {
    int side = Patch.SIDE;
    int pixels = Math.max(1, TILE_SAMPLES / output.bands());
    int height = Math.min(side, Integer.highestOneBit((int) Math.sqrt(pixels)));
    int columns = Math.max(height, pixels / height / height * height);
    return new TileSize(Math.min(output.width(), columns), height);
  }

  /** Resamples a window. A variance is the largest under the kernel, for the pixel's own area. */
  public void resample(
      Overlay overlay, Window window, int bands, boolean withVariances, Pixels input, Rows out)
      throws IOException {
    RowSampler sampler = new RowSampler(overlay);
    forEachBox(
        overlay,
        window,
        bands,
        (box, part, patches) -> {
          int area = (int) box.area();
          values = atLeast(values, area * bands + WeightTable.LANES);
          variances = atLeast(variances, withVariances ? area : 0);
          float[] noise = withVariances ? variances : null;
          input.read(box, values, noise);
          sampler.hold(box, values, noise);
          for (Patch patch : patches) {
            Window own = patch.square().intersection(part);
            for (int y = own.y(); y < own.bottom(); y++) {
              for (int band = 0; band < bands; band++) {
                sampler.sample(patch, own.x(), y, own.width(), band, rowValues, rowVariances);
                out.accept(band, own.x(), y, own.width(), rowValues, rowVariances);
              }
            }
          }
        });
  }

  /**
   * Copies the stored sample of each nearest pixel, with all its digits. Where that is missing,
   * {@code out} stays as it is.
   *
   * @param out all bands of the window, in the input's type
   */
  public void pick(Overlay overlay, Window window, ImageSource input, byte[] out)
      throws IOException {
    int bands = input.info().bands();
    int size = input.info().encoding().type().bytes();
    RowPositions at = new RowPositions(1, 1, RowSampler.NEAREST_ON_MAP);
    forEachBox(
        overlay,
        window,
        bands,
        (box, part, patches) -> {
          int area = (int) box.area();
          values = atLeast(values, area * bands);
          stored = SampleBytes.atLeast(stored, area * bands * size);
          input.read(box, 0, bands, values);
          input.readStored(box, 0, bands, stored);
          for (Patch patch : patches) {
            Window own = patch.square().intersection(part);
            for (int y = own.y(); y < own.bottom(); y++) {
              at.set(patch, own.x(), y, own.width(), 0, 0, box);
              for (int band = 0; band < bands; band++) {
                int row = band * window.height() + y - window.y();
                copyRuns(at, band * area, size, out, row * window.width() + own.x() - window.x());
              }
            }
          }
        });
  }

  private void copyRuns(RowPositions at, int start, int size, byte[] out, int to) {
    int[] offsets = at.offsets;
    for (int first = 0, end; first < at.count; first = Math.max(end, first + 1)) {
      int from = offsets[first];
      end = first;
      while (from >= 0
          && end < at.count
          && offsets[end] == from + end - first
          && !Float.isNaN(values[start + offsets[end]])) {
        end++;
      }
      if (end > first) {
        System.arraycopy(
            stored, (start + from) * size, out, (to + first) * size, (end - first) * size);
      }
    }
  }

  /** About how many input pixels lie under a part of the output. */
  private static double covered(List<Patch> patches, Window part) {
    double sum = 0;
    for (Patch patch : patches) {
      sum += patch.areaRatio() * patch.square().intersection(part).area();
    }
    return sum;
  }

  private static float[] atLeast(float[] array, int length) {
    return array.length >= length ? array : new float[length + length / 8];
  }

  private static void forEachBox(Overlay overlay, Window window, int bands, BoxWork work)
      throws IOException {
    if (window.overlaps(overlay.footprint())) {
      Window part = window.intersection(overlay.footprint());
      List<Patch> patches = Patch.cover(part, overlay.toInput(), overlay.input().bounds());
      forEachBox(overlay, part, patches, bands, work);
    }
  }

  private static void forEachBox(
      Overlay overlay, Window part, List<Patch> all, int bands, BoxWork work) throws IOException {
    List<Patch> patches = new ArrayList<>();
    double[] bounds = {Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};
    for (Patch patch : all) {
      if (patch.square().overlaps(part)) {
        patches.add(patch);
        patch.include(patch.square().intersection(part), bounds);
      }
    }
    Window box =
        new Extent(bounds[0], bounds[1], bounds[2], bounds[3])
            .pixels(
                WeightTable.taps(overlay.kernel(), overlay.scaleX()) / 2.0 + 1,
                WeightTable.taps(overlay.kernel(), overlay.scaleY()) / 2.0 + 1,
                overlay.input().bounds())
            .orElse(null);
    if (box == null) {
      return;
    }
    long samples = box.area() * bands;
    boolean slanted = samples > MAX_SLANTED_SAMPLES && box.area() > 2 * covered(patches, part);
    if ((samples <= MAX_BOX_SAMPLES && !slanted) || part.area() == 1) {
      work.run(box, part, patches);
      return;
    }
    boolean wide = part.width() >= part.height();
    int x = wide ? part.x() + part.width() / 2 : part.right();
    int y = wide ? part.bottom() : part.y() + part.height() / 2;
    Window second =
        Window.between(wide ? x : part.x(), wide ? part.y() : y, part.right(), part.bottom());
    forEachBox(overlay, Window.between(part.x(), part.y(), x, y), patches, bands, work);
    forEachBox(overlay, second, patches, bands, work);
  }
}
