package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteOrder;

/** Reads physical values in double precision, which holds every 32-bit sample exactly. */
public final class Doubles {
  private byte[] stored = new byte[0];

  /** Reads one band to {@code out[to]} and on; a complex sample gives its modulus. */
  public void read(ImageSource reader, Window window, int band, double[] out, int to)
      throws IOException {
    Encoding encoding = readStored(reader, window, band);
    SampleDecoder.toDoubles(
        stored, 0, ByteOrder.LITTLE_ENDIAN, encoding, out, to, (int) window.area());
  }

  /** Reads the real or the imaginary part of one band of a complex image. */
  public void readPart(ImageSource reader, Window window, int band, boolean imaginary, double[] out)
      throws IOException {
    int count = (int) window.area();
    // The reader alone decides what is missing, so take that from the modulus.
    read(reader, window, band, out, 0);
    Encoding whole = encoding(reader.info(), band);
    SampleType type =
        switch (whole.type()) {
          case COMPLEX_INT16 -> SampleType.INT16;
          case COMPLEX_INT32 -> SampleType.INT32;
          case COMPLEX_FLOAT32 -> SampleType.FLOAT32;
          default -> SampleType.FLOAT64;
        };
    Encoding part = new Encoding(type, whole.scale(), imaginary ? 0 : whole.offset(), null);
    double[] pairs = new double[2 * count];
    SampleDecoder.toDoubles(stored, 0, ByteOrder.LITTLE_ENDIAN, part, pairs, 0, pairs.length);
    for (int i = 0; i < count; i++) {
      out[i] = Double.isNaN(out[i]) ? Double.NaN : pairs[2 * i + (imaginary ? 1 : 0)];
    }
  }

  private Encoding readStored(ImageSource reader, Window window, int band) throws IOException {
    Encoding encoding = encoding(reader.info(), band);
    int length = Math.toIntExact(window.area() * encoding.type().bytes());
    if (stored.length < length) {
      stored = new byte[length];
    }
    reader.readStored(window, band, 1, stored);
    return encoding;
  }

  private static Encoding encoding(ImageInfo image, int band) {
    return image.metadata().encodingOf(band, image.encoding());
  }
}
