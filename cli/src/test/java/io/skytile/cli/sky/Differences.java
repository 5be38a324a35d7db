package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Reads what {@code subtract} wrote. */
final class Differences {
  /** A row of a CSV table of candidates; {@code x} and {@code y} count from 0. */
  record Found(
      String file,
      int hdu,
      double ra,
      double dec,
      double x,
      double y,
      double flux,
      double error,
      double score,
      int flags) {}

  private Differences() {}

  static List<Found> candidates(Path table) throws IOException {
    List<String> lines = Files.readAllLines(table);
    assertThat(lines.get(0))
        .isEqualTo(
            "FILE,EXT_NUMBER,ALPHA_J2000,DELTA_J2000,X_IMAGE,Y_IMAGE,FLUX,FLUXERR,SCORE,FLAGS");
    return lines.stream().skip(1).map(line -> parse(line.split(",", -1))).toList();
  }

  private static Found parse(String[] cells) {
    double[] n =
        Arrays.stream(cells)
            .skip(1)
            .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
            .toArray();
    return new Found(
        cells[0], (int) n[0], n[1], n[2], n[3] - 1, n[4] - 1, n[5], n[6], n[7], (int) n[8]);
  }

  /** The nearest candidate, which must lie within a distance. */
  static Found at(List<Found> all, double x, double y, double distance) {
    Found nearest =
        all.stream()
            .min(Comparator.comparingDouble(one -> Math.hypot(one.x() - x, one.y() - y)))
            .orElseThrow();
    assertThat(Math.hypot(nearest.x() - x, nearest.y() - y)).as("%s", nearest).isLessThan(distance);
    return nearest;
  }

  static Raster pixels(Path file, int hdu) throws IOException {
    try (ImageFile open = ImageFiles.open(StoredImage.path(file), StoredImage.CONF)) {
      ImageInfo image = ImageChoice.at(open.images(), hdu).orElseThrow();
      return open.reader(image).read(image.bounds());
    }
  }

  static Cards header(Path file) throws IOException {
    return Cards.of(StoredImage.read(file).spec().metadata().cards());
  }

  /** The rms of the difference in units of its noise. It has weight just where it has a value. */
  static double scatter(Path file, int firstRow) throws IOException {
    float[] difference = pixels(file, 0).samples();
    float[] weight = pixels(file, 1).samples();
    assertThat(
            IntStream.range(0, weight.length)
                .allMatch(i -> (weight[i] == 0) == Float.isNaN(difference[i])))
        .isTrue();
    return Math.sqrt(
        IntStream.range(firstRow * pixels(file, 0).window().width(), weight.length)
            .filter(i -> weight[i] > 0)
            .mapToDouble(i -> difference[i] * difference[i] * weight[i])
            .average()
            .orElseThrow());
  }

  static double aperture(Path file, double x, double y, double radius) throws IOException {
    Raster image = pixels(file, 0);
    int width = image.window().width();
    return IntStream.range(0, image.samples().length)
        .filter(i -> Math.hypot(i % width - x, Math.floorDiv(i, width) - y) <= radius)
        .mapToDouble(i -> image.samples()[i])
        .sum();
  }
}
