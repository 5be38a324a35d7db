package io.skytile.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.decode.PlainSamples;
import io.skytile.formats.internal.io.MemorySource;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests of the FITS and ENVI readers share. */
public final class Reads {
  public static final Configuration CONF = new Configuration(false);

  private Reads() {}

  public static Path hadoop(java.nio.file.Path file) {
    return new Path("file", null, file.toAbsolutePath().toString());
  }

  public static ImageFile open(java.nio.file.Path file) throws IOException {
    return ImageFiles.open(hadoop(file), CONF);
  }

  public static ImageFile open(byte[] bytes) throws IOException {
    return ImageFiles.open(new MemorySource("test.fits", bytes));
  }

  public static ImageReader first(ImageFile file) throws IOException {
    return file.reader(file.images().get(0));
  }

  /** The physical values of a file's first image. It closes the file. */
  public static float[] pixels(ImageFile file) throws IOException {
    try (file) {
      return first(file).read(file.images().get(0).bounds()).samples();
    }
  }

  public static ByteBuffer stored(ImageReader reader) throws IOException {
    ImageInfo info = reader.info();
    byte[] out =
        new byte[(int) info.bounds().area() * info.bands() * info.encoding().type().bytes()];
    reader.readStored(info.bounds(), 0, info.bands(), out);
    return ByteBuffer.wrap(out).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static void assertRefused(ThrowingCallable read, String... phrases) {
    assertThatThrownBy(read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(phrases)
        .hasMessageNotContaining("\n");
  }

  /** Compares random windows and runs of bands, physical and stored, with all the values. */
  public static void assertWindowsAreCrops(ImageReader reader, long[] whole, Random random)
      throws IOException {
    ImageInfo info = reader.info();
    for (int trial = 0; trial < 6; trial++) {
      int x = random.nextBoolean() ? 0 : random.nextInt(info.width());
      int y = random.nextInt(info.height());
      int width = random.nextBoolean() ? info.width() - x : 1 + random.nextInt(info.width() - x);
      int firstBand = trial == 0 ? 0 : random.nextInt(info.bands());
      int bands = trial == 0 ? info.bands() : 1 + random.nextInt(info.bands() - firstBand);
      Window window =
          trial == 0
              ? info.bounds()
              : new Window(x, y, width, 1 + random.nextInt(info.height() - y));
      float[] expected = new float[(int) window.area() * bands];
      int next = 0;
      for (int band = firstBand; band < firstBand + bands; band++) {
        for (int row = window.y(); row < window.bottom(); row++) {
          for (int column = window.x(); column < window.right(); column++) {
            expected[next++] = whole[(band * info.height() + row) * info.width() + column];
          }
        }
      }
      float[] actual = new float[expected.length];
      reader.read(window, firstBand, bands, actual);
      assertThat(actual).isEqualTo(expected);

      byte[] stored = new byte[expected.length * info.encoding().type().bytes()];
      reader.readStored(window, firstBand, bands, stored);
      float[] converted = new float[expected.length];
      PlainSamples.toFloats(stored, 0, false, info.encoding(), converted, 0, converted.length);
      assertThat(converted).isEqualTo(expected);
    }
  }
}
