package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.MaskBits;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A window of a science frame with its masters applied, its weights, and why a pixel has none. The
 * arrays run row after row from index 0, and are reused. Not thread-safe.
 *
 * <p>Each step is a small loop over one row, which the compiler soon turns into vector code.
 */
final class CorrectedPixels {
  /** Keeps a dead pixel's value finite. */
  private static final float LOWEST_DIVISOR = 0.1f;

  private static final float LOWEST_RESPONSE = 0.5f;
  private static final float HIGHEST_RESPONSE = 1.5f;

  float[] values = new float[0];
  float[] weights = new float[0];
  byte[] flags = new byte[0];

  private final Exposure frame;
  private final TrimmedFrame trimmed;
  private final @Nullable MasterTile bias;
  private final @Nullable MasterTile dark;
  private final @Nullable MasterTile flat;
  private final @Nullable MasterTile mask;
  private final float hotLevel;
  private IntStream.Builder flagged = IntStream.builder();

  CorrectedPixels(Calibrate settings, Exposure frame, ImageSource raw, StoredImages files)
      throws IOException {
    this.frame = frame;
    Masters.Choice masters = settings.masters().pick(frame, FrameKind.SCIENCE);
    trimmed = new TrimmedFrame(raw, frame, new RasterBuffer());
    bias = MasterTile.open(masters.bias(), files, frame);
    dark = MasterTile.open(masters.dark(), files, frame);
    flat = MasterTile.open(masters.flat(), files, frame);
    hotLevel = dark == null ? 0 : MasterHeader.hotLevel(dark.info());
    BadPixelFile given = settings.badPixels();
    mask =
        given == null ? null : new MasterTile(files.open(given.path(), given.pick(frame).index()));
  }

  /** Fills the arrays, and returns the indices of the flagged pixels. */
  int[] compute(Window window) throws IOException {
    int count = Math.toIntExact(window.area());
    if (values.length < count) {
      values = new float[count];
      weights = new float[count];
      flags = new byte[count];
    }
    Arrays.fill(flags, 0, count, (byte) 0);
    flagged = IntStream.builder();
    Raster raw = trimmed.read(window, values);
    Window inRaw = trimmed.inRaw(window);
    if (bias != null) {
      bias.subtract(window, 1, values);
    }
    int width = window.width();
    for (int row = 0; row < window.height(); row++) {
      weigh(row * width, (row + 1) * width);
      flagSaturated(raw.samples(), raw.index(inRaw.x(), inRaw.y() + row, 0), row * width, width);
    }
    if (dark != null) {
      dark.subtract(window, (float) frame.seconds(), values);
      flagOutside(window, dark.samples(window), Float.NEGATIVE_INFINITY, hotLevel, MaskBits.HOT);
    }
    if (flat != null) {
      float[] response = flat.samples(window);
      for (int from = 0; from < count; from += width) {
        divide(response, values, weights, from, from + width);
      }
      flagOutside(window, response, LOWEST_RESPONSE, HIGHEST_RESPONSE, MaskBits.BAD);
    }
    if (mask != null) {
      boolean ofRaw =
          mask.info().width() == frame.readout().width()
              && mask.info().height() == frame.readout().height();
      flagOutside(window, mask.samples(ofRaw ? inRaw : window), 0, 0, MaskBits.BAD);
    }
    for (int from = 0; from < count; from += width) {
      flagMissing(from, from + width);
    }
    int[] all = flagged.build().toArray();
    for (int at : all) {
      weights[at] = 0;
    }
    return all;
  }

  /** The inverse of the variance of photons and readout, in ADU. */
  private void weigh(int from, int end) {
    float gain = (float) frame.gain();
    float readVariance = (float) (frame.readNoise() * frame.readNoise() / frame.gain());
    float[] signal = values;
    float[] out = weights;
    for (int i = from; i < end; i++) {
      out[i] = gain / (Math.max(signal[i], 0) + readVariance);
    }
  }

  private static void divide(float[] response, float[] values, float[] weights, int from, int end) {
    for (int i = from; i < end; i++) {
      float divisor = Math.max(response[i], LOWEST_DIVISOR);
      values[i] /= divisor;
      weights[i] *= divisor * divisor;
    }
  }

  private void flagSaturated(float[] raw, int from, int to, int count) {
    float level = (float) frame.saturation();
    for (int i = 0; i < count; i++) {
      if (raw[from + i] >= level) {
        flag(to + i, MaskBits.SATURATED);
      }
    }
  }

  private void flagOutside(Window window, float[] samples, float lowest, float highest, int bit) {
    for (int from = 0; from < window.area(); from += window.width()) {
      flagOutside(samples, from, from + window.width(), lowest, highest, bit);
    }
  }

  private void flagOutside(
      float[] samples, int from, int end, float lowest, float highest, int bit) {
    for (int i = from; i < end; i++) {
      if (samples[i] < lowest || samples[i] > highest) {
        flag(i, bit);
      }
    }
  }

  /** A missing sample of the frame or of any master has made the result missing. */
  private void flagMissing(int from, int end) {
    for (int i = from; i < end; i++) {
      if (!Float.isFinite(values[i])) {
        values[i] = Float.NaN;
        flag(i, MaskBits.BAD);
      }
    }
  }

  private void flag(int at, int bit) {
    if (flags[at] == 0) {
      flagged.add(at);
    }
    flags[at] |= (byte) bit;
  }
}
