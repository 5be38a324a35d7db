package io.skytile.cli.testing;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;

/** Made-up raw frames, with an overscan strip on their right. */
public final class RawNight {
  public static final int WIDTH = 120;
  public static final int HEIGHT = 100;
  public static final int STRIP = 8;
  public static final int SKY = 400;

  private RawNight() {}

  public static void write(Path folder) throws IOException {
    write(folder, WIDTH, HEIGHT);
  }

  /**
   * Two frames of each kind. Pixel (30, 20) is hot and (50, 40) dead, and every science frame has
   * tracks of cosmic rays all over.
   */
  public static void write(Path folder, int width, int height) throws IOException {
    for (int number = 1; number <= 2; number++) {
      write(folder.resolve("bias" + number + ".fits"), width, height, "BIAS", 0, 0, "");
      write(folder.resolve("dark" + number + ".fits"), width, height, "DARK", 100, 0, "");
      write(
          folder.resolve("flat" + number + ".fits"), width, height, "FLAT", 1, 15_000 * number, "");
      write(folder.resolve("science" + number + ".fits"), width, height, "OBJECT", 50, SKY, "");
    }
  }

  /** One more frame of the default size. Its cards count before the usual ones. */
  public static void add(Path file, String kind, int seconds, int light, String cards)
      throws IOException {
    write(file, WIDTH, HEIGHT, kind, seconds, light, cards);
  }

  private static void write(
      Path file, int width, int height, String kind, int seconds, int light, String cards)
      throws IOException {
    Random random = new Random(file.getFileName().toString().hashCode());
    IntBinaryOperator pixel =
        (x, y) -> {
          double response = x == 50 && y == 40 ? 0.05 : 1 + 0.1 * Math.sin(x / 30.0);
          double current = x == 30 && y == 20 ? 40 : 0.1;
          double charge = x < width ? light * response + current * seconds : 0;
          boolean ray = kind.equals("OBJECT") && x < width && y % 31 > 22 && x % 37 == y % 31 - 10;
          double noise = random.nextGaussian() * Math.sqrt(charge / 2 + 9);
          return (int) Math.min(65_535, 1000 + y % 7 + x % 3 + charge + noise + (ray ? 3000 : 0));
        };
    frame(
        file,
        width + STRIP,
        height,
        pixel,
        "%s IMAGETYP='%s' EXPTIME=%d FILTER='r' GAIN=2 RDNOISE=6 BIASSEC='[%d:%d,1:%d]' TRIMSEC='[1:%d,1:%d]'"
            .formatted(cards, kind, seconds, width + 1, width + STRIP, height, width, height));
  }

  /** An image of floats. A pixel of -1 is missing. */
  public static void frame(Path file, int width, int height, IntBinaryOperator pixel, String cards)
      throws IOException {
    ByteBuffer samples = ByteBuffer.allocate(Float.BYTES * width * height);
    for (int at = 0; at < width * height; at++) {
      int value = pixel.applyAsInt(at % width, at / width);
      samples.putFloat(value == -1 ? Float.NaN : value);
    }
    Files.createDirectories(file.getParent());
    Files.write(
        file,
        new FitsBuilder()
            .image(-32, FitsBuilder.axes(width, height), samples.array(), cards)
            .bytes());
  }

  /** The values of every image of a file. */
  public static float[][] images(Path file) throws IOException {
    try (ImageFile open = ImageFiles.open(StoredImage.path(file), StoredImage.CONF)) {
      List<float[]> images = new ArrayList<>();
      for (ImageInfo image : open.images()) {
        images.add(open.reader(image).read(image.bounds()).samples());
      }
      return images.toArray(float[][]::new);
    }
  }
}
