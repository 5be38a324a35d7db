package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Patches or spectra drawn from images. The places of all images, in raster order, are cut into as
 * many even stretches as there are samples, and each sample is drawn from its own stretch. So none
 * repeats, a run of samples is a run of rows, and the draw does not depend on the partitions.
 *
 * @param side of a low patch; 1 for spectra
 */
record ImagePairs(
    List<Scene> scenes,
    int count,
    int side,
    long seed,
    int lowValues,
    int highValues,
    Origin origin)
    implements SamplePairs {
  /** The most values to read at once, for the samples of one row. */
  private static final int STRIP_VALUES = 1 << 20;

  /**
   * One high image, with its low one unless that is to be made.
   *
   * @param start the places in all the scenes before it
   */
  record Scene(
      ListedImage high, @Nullable ListedImage low, Spread spread, int columns, int rows, long start)
      implements Serializable {
    long end() {
      return start + (long) columns * rows;
    }
  }

  @Override
  public String name() {
    return scenes.get(0).high.info().file()
        + (scenes.size() == 1 ? "" : " and " + (scenes.size() - 1) + " more");
  }

  @Override
  public Footprint footprint(int first, int length) {
    List<Footprint> parts = new ArrayList<>();
    for (Scene scene : scenes) {
      double places = (double) scene.end() - scene.start;
      parts.add(
          scene.spread.between(
              (stretchStart(first) - scene.start) / places,
              (stretchStart(first + length) - scene.start) / places));
    }
    return Footprint.sum(parts);
  }

  @Override
  public void read(Configuration conf, int first, int length, Sink sink) throws IOException {
    int index = first;
    for (Scene scene : scenes) {
      if (index == first + length || place(index) >= scene.end()) {
        continue;
      }
      ListedImage lowImage = scene.low;
      try (ImageFile high = scene.high.open(conf);
          ImageFile low = lowImage == null ? null : lowImage.open(conf)) {
        ImageReader highReader = high.reader(scene.high.info());
        ImageReader lowReader =
            low == null || lowImage == null ? null : low.reader(lowImage.info());
        while (index < first + length && place(index) < scene.end()) {
          index = readStrip(scene, highReader, lowReader, index, first + length, sink);
        }
      }
    }
  }

  /** Reads the samples from {@code first} on that lie near it in its row; returns the next. */
  private int readStrip(
      Scene scene,
      ImageReader highReader,
      @Nullable ImageReader lowReader,
      int first,
      int limit,
      Sink sink)
      throws IOException {
    long start = place(first);
    int left = (int) ((start - scene.start) % scene.columns);
    int y = (int) ((start - scene.start) / scene.columns);
    long reach = start + Math.min(scene.columns - left, Math.max(1, STRIP_VALUES / highValues));
    int end = first + 1;
    while (end < limit && place(end) < reach) {
      end++;
    }
    Window lowWindow = new Window(left, y, (int) (place(end - 1) - start) + side, side);
    ImageInfo image = highReader.info();
    int growth = origin.kind() == Kind.PATCH ? 2 : 1;
    Window highWindow =
        growth == 1
            ? lowWindow
            : new Window(2 * left, 2 * y, 2 * lowWindow.width() - 1, 2 * side - 1)
                .grow(1, 1, image.bounds());
    Raster highStrip = highReader.read(highWindow);
    Raster lowStrip = lowReader == null ? null : lowReader.read(lowWindow);
    float[] high = new float[highValues];
    float[] low = new float[lowValues];
    for (int index = first; index < end; index++) {
      int x = left + (int) (place(index) - start);
      cut(highStrip, growth * x, growth * y, growth * (side - 1) + 1, high);
      if (lowStrip != null) {
        cut(lowStrip, x, y, side, low);
      } else if (growth == 2) {
        Degradation.shrinkPatch(highStrip, 2 * x, 2 * y, side, low);
      } else {
        Degradation.keepBands(high, origin.bandStep(), low);
      }
      if (isFinite(low) && isFinite(high)) {
        sink.accept(index, low, high);
      }
    }
    return end;
  }

  private long place(int index) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + index)
        .nextLong(stretchStart(index), stretchStart(index + 1));
  }

  private long stretchStart(int index) {
    long places = scenes.get(scenes.size() - 1).end();
    return places / count * index + places % count * index / count;
  }

  private static void cut(Raster raster, int x, int y, int span, float[] out) {
    for (int band = 0; band < raster.bands(); band++) {
      for (int row = 0; row < span; row++) {
        System.arraycopy(
            raster.samples(),
            raster.index(x, y + row, band),
            out,
            (band * span + row) * span,
            span);
      }
    }
  }

  private static boolean isFinite(float[] values) {
    for (float value : values) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
