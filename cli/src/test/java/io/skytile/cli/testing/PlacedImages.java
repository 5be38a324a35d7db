package io.skytile.cli.testing;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Wkt;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.testing.Cubes;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Small made-up images that have coordinates. */
public final class PlacedImages {
  /** Each frame has one star of this flux, at the field's centre. */
  public static final double FLUX = 50_000;

  public static final double NOISE = 5;
  public static final double STEP = 1e-4;

  private PlacedImages() {}

  /** Dithered and slightly turned frames around right ascension 0. Returns the folder. */
  public static Path frames(Path folder, int count, int side) throws IOException {
    Files.createDirectories(folder);
    for (int i = 0; i < count; i++) {
      frame(folder.resolve("frame-" + i + ".fits"), side, 0, 30, i, "");
    }
    return folder;
  }

  /** The number decides the dither and the noise. Further cards are KEY=VALUE words. */
  public static void frame(Path file, int side, double ra, double dec, int number, String more)
      throws IOException {
    Random random = new Random(31L * number + 7);
    double starX = side / 2.0 + 3.3 * (number % 4);
    double starY = side / 2.0 - 2.6 * (number % 3);
    double turn = 0.02 * (number % 5);
    Raster pixels = Raster.allocate(new Window(0, 0, side, side), 1);
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        double squared = (x - starX) * (x - starX) + (y - starY) * (y - starY);
        double star = squared < 400 ? FLUX / (8 * Math.PI) * Math.exp(-squared / 8) : 0;
        pixels.samples()[y * side + x] = (float) (100 + star + NOISE * random.nextGaussian());
      }
    }
    String words =
        "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRVAL1=%s CRVAL2=%s CRPIX1=%s CRPIX2=%s CD1_1=%s CD1_2=%s CD2_1=%s CD2_2=%s EXPTIME=60 GAIN=2 %s"
            .formatted(
                ra,
                dec,
                starX + 1,
                starY + 1,
                -STEP * Math.cos(turn),
                STEP * Math.sin(turn),
                STEP * Math.sin(turn),
                STEP * Math.cos(turn),
                more);
    List<String> cards =
        Arrays.stream(words.strip().split(" "))
            .map(word -> "%-8s= %-70s".formatted((Object[]) word.split("=")))
            .toList();
    Cubes.write(file, pixels, Metadata.ofCards(cards));
  }

  /** Two overlapping scenes on one grid: b lies 30 pixels right of a, and 10 below. */
  public static Path scenes(Path folder, SampleType type) throws IOException {
    Files.createDirectories(folder);
    scene(StoredImage.random(48, 40, 1, type, 1), 32633, 500_000, 5_300_000, 30)
        .write(folder.resolve("a.tif"));
    scene(StoredImage.random(48, 40, 1, type, 2), 32633, 500_900, 5_299_700, 30)
        .write(folder.resolve("b.tif"));
    return folder;
  }

  /** The image with its first corner at (x, y), north up. */
  public static StoredImage scene(StoredImage image, int epsg, double x, double y, double step) {
    Crs crs = Crs.ofKeys(Wkt.keys(epsg, epsg / 1000 != 4));
    Affine affine = new Affine(x, step, 0, y, 0, -step);
    return image.with(
        Metadata.NONE.withGeoreference(new Georeference(affine, List.of(), crs, List.of())));
  }
}
