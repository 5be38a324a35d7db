package io.skytile.formats.internal.fits;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.SampleType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;

/** Turns a tile's quantised integers back into floats, with the arithmetic of the standard. */
final class Dequantiser {
  /** Outside the range of the quantised values. */
  private static final long NO_VALUE = Long.MIN_VALUE;

  private final TileTable table;
  private final boolean dithered;
  private final long zeroValue;
  private final long firstRun;
  private final double scaleCard;
  private final double zeroCard;
  private final double[] block = new double[1024];

  private Dequantiser(Header header, TileTable table, String method) throws BadInputException {
    this.table = table;
    dithered = method.startsWith("SUBTRACTIVE");
    zeroValue = method.equals("SUBTRACTIVE_DITHER_2") ? Dither.ZERO_VALUE : NO_VALUE;
    firstRun = header.integer("ZDITHER0", Integer.MIN_VALUE, Integer.MAX_VALUE, 1) - 1;
    scaleCard = header.number("ZSCALE", 1);
    zeroCard = header.number("ZZERO", 0);
  }

  /** Empty if the floats are stored as they are. */
  static Optional<Dequantiser> of(Header header, TileTable table) throws BadInputException {
    String method = header.cards().text("ZQUANTIZ").orElse("").trim().toUpperCase(Locale.ROOT);
    if (method.equals("NONE")
        || !(table.has("ZSCALE") || header.cards().keys().contains("ZSCALE"))) {
      return Optional.empty();
    }
    return switch (method) {
      case "", "NO_DITHER", "SUBTRACTIVE_DITHER_1", "SUBTRACTIVE_DITHER_2" ->
          Optional.of(new Dequantiser(header, table, method));
      default -> throw header.unsupported("the quantisation " + method);
    };
  }

  /** Writes {@code count} samples of a floating-point type at the start of {@code out}. */
  void restore(long tile, int[] quantised, int count, SampleType type, ByteBuffer out)
      throws IOException {
    double scale = table.number(tile, "ZSCALE", scaleCard);
    double zero = table.number(tile, "ZZERO", zeroCard);
    long blank = table.blank(tile).orElse(Dither.NULL_VALUE);
    long run = firstRun + tile;
    int next = Dither.startOfRun(run);
    for (int done = 0, part; done < count; done += part) {
      part = Math.min(Math.min(block.length, count - done), Dither.PERIOD - next);
      scale(quantised, done, part, next, scale, zero, blank);
      store(type, out, done, part);
      next += part;
      if (next == Dither.PERIOD) {
        next = Dither.startOfRun(++run);
      }
    }
  }

  private void scale(
      int[] quantised, int from, int count, int next, double scale, double zero, long blank) {
    for (int i = 0; i < count; i++) {
      int value = quantised[from + i];
      if (value == blank) {
        block[i] = Double.NaN;
      } else if (value == zeroValue) {
        block[i] = 0;
      } else {
        block[i] = (dithered ? (double) value - Dither.at(next + i) + 0.5 : value) * scale + zero;
      }
    }
  }

  private void store(SampleType type, ByteBuffer out, int to, int count) {
    if (type == SampleType.FLOAT64) {
      out.asDoubleBuffer().put(to, block, 0, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      out.putFloat(4 * (to + i), (float) block[i]);
    }
  }
}
