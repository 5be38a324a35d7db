package io.skytile.formats.internal.registry;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** Reads an image under another description, with every missing sample at its nodata value. */
final class RestatedReader implements ImageReader {
  private final ImageReader content;
  private final ImageInfo info;
  private final MissingPixels missing;
  private final SampleType ownType;
  private byte[] stored = new byte[0];
  private byte[] narrow = new byte[0];
  private byte[] flags = new byte[0];

  RestatedReader(ImageReader content, ImageInfo info, MissingPixels missing) {
    this.content = content;
    this.info = info;
    this.missing = missing;
    this.ownType = content.info().encoding().type();
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public PixelLayout layout() throws IOException {
    return content.layout();
  }

  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    int area = Math.toIntExact(window.area());
    int bandBytes = Math.multiplyExact(area, info.encoding().type().bytes());
    stored = SampleBytes.atLeast(stored, Math.multiplyExact(bandBytes, bands));
    readStored(window, firstBand, bands, stored);
    for (int band = 0; band < bands; band++) {
      Encoding encoding = info.metadata().encodingOf(firstBand + band, info.encoding());
      SampleDecoder.toFloats(
          stored, band * bandBytes, ByteOrder.LITTLE_ENDIAN, encoding, out, band * area, area);
    }
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    int area = Math.toIntExact(window.area());
    if (info.encoding().type() == ownType) {
      content.readStored(window, firstBand, bands, out);
    } else {
      narrow = SampleBytes.atLeast(narrow, area * bands * ownType.bytes());
      content.readStored(window, firstBand, bands, narrow);
      widen(area * bands, out);
    }
    for (int band = 0; band < bands && !missing.values().isEmpty(); band++) {
      for (Number value : missing.values().get(firstBand + band)) {
        long bits = bits(value, info.encoding().type());
        for (int i = band * area; i < (band + 1) * area; i++) {
          if (holds(out, i, info.encoding().type(), bits)) {
            mark(out, i, i + 1);
          }
        }
      }
    }
    ImageSource mask = missing.mask();
    if (mask != null && mask.info().bands() == 1) {
      hideZeros(mask, 0, window, 0, bands, out);
    }
    for (int band = 0; mask != null && mask.info().bands() > 1 && band < bands; band++) {
      hideZeros(mask, firstBand + band, window, band, band + 1, out);
    }
    int colours = Math.min(bands, info.bands() - 1 - firstBand);
    if (missing.alpha() && colours > 0) {
      hideZeros(content, info.bands() - 1, window, 0, colours, out);
    }
    if (!missing.colour().isEmpty()) {
      hideColour(window, bands, out);
    }
  }

  private void widen(int count, byte[] out) {
    int from = ownType.bytes();
    int to = info.encoding().type().bytes();
    long kept = SampleBytes.isUnsigned(ownType) ? SampleBytes.most(ownType) : -1;
    for (int i = 0; i < count; i++) {
      SampleBytes.put(out, i * to, to, SampleBytes.get(narrow, i * from, from) & kept);
    }
  }

  /** Hides some of the bands in {@code out} wherever a band of integers is 0. */
  private void hideZeros(
      ImageSource source, int flagBand, Window window, int first, int end, byte[] out)
      throws IOException {
    int area = (int) window.area();
    int size = source.info().encoding().type().bytes();
    flags = SampleBytes.atLeast(flags, area * size);
    source.readStored(window, flagBand, 1, flags);
    for (int i = 0; i < area; i++) {
      int start = i;
      while (i < area && SampleBytes.get(flags, i * size, size) == 0) {
        i++;
      }
      for (int band = first; i > start && band < end; band++) {
        mark(out, band * area + start, band * area + i);
      }
    }
  }

  private void hideColour(Window window, int bands, byte[] out) throws IOException {
    int area = (int) window.area();
    long[] colour = missing.colour().stream().mapToLong(value -> bits(value, ownType)).toArray();
    flags = SampleBytes.atLeast(flags, area * colour.length * ownType.bytes());
    content.readStored(window, 0, colour.length, flags);
    for (int i = 0; i < area; i++) {
      int equal = 0;
      while (equal < colour.length && holds(flags, equal * area + i, ownType, colour[equal])) {
        equal++;
      }
      for (int band = 0; equal == colour.length && band < bands; band++) {
        mark(out, band * area + i, band * area + i + 1);
      }
    }
  }

  private void mark(byte[] out, int from, int to) {
    SampleType type = info.encoding().type();
    long bits = bits(Objects.requireNonNull(info.encoding().nodata()), type);
    if (type.isComplex()) {
      Arrays.fill(out, from * type.bytes(), to * type.bytes(), (byte) 0);
    }
    for (int i = from; i < to; i++) {
      SampleBytes.put(out, i * type.bytes(), partBytes(type), bits);
    }
  }

  /** Of a complex sample the real part counts. The two zeros of a float are one value. */
  private static boolean holds(byte[] samples, int index, SampleType type, long bits) {
    int size = partBytes(type);
    long differing = SampleBytes.get(samples, index * type.bytes(), size) ^ bits;
    return differing << (Long.SIZE - Byte.SIZE * size + (bits == 0 && isFloat(type) ? 1 : 0)) == 0;
  }

  private static long bits(Number value, SampleType type) {
    if (!isFloat(type)) {
      return value.longValue();
    }
    return partBytes(type) == Float.BYTES
        ? Float.floatToIntBits(value.floatValue())
        : Double.doubleToLongBits(value.doubleValue());
  }

  private static boolean isFloat(SampleType type) {
    return !type.isInteger()
        && type != SampleType.COMPLEX_INT16
        && type != SampleType.COMPLEX_INT32;
  }

  private static int partBytes(SampleType type) {
    return type.isComplex() ? type.bytes() / 2 : type.bytes();
  }
}
