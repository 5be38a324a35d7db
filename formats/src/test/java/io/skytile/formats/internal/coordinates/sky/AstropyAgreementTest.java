package io.skytile.formats.internal.coordinates.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AstropyAgreementTest {
  private static final Path ORACLE = Shared.ROOT.resolve("formats/src/test/python/wcs_oracle.py");

  /** A hundredth of what is promised. */
  private static final double TOLERANCE_MAS = 0.01;

  private record Position(String name, int hdu, double x, double y, double alpha, double delta) {
    double masFrom(SkyProjection projection) {
      double[] ours = projection.toSky(x, y);
      Direction a = Direction.of(Math.toRadians(ours[0]), Math.toRadians(ours[1]));
      Direction b = Direction.of(Math.toRadians(alpha), Math.toRadians(delta));
      double chord = Math.hypot(Math.hypot(a.x() - b.x(), a.y() - b.y()), a.z() - b.z());
      return Double.isNaN(alpha) && Double.isNaN(ours[0]) ? 0 : Math.toDegrees(chord) * 3.6e6;
    }
  }

  @Test
  void madeHeaders(@TempDir Path folder) throws Exception {
    List<String> headers = Headers.supported();
    Path file = folder.resolve("headers.txt");
    Files.write(
        file, headers.stream().map(words -> String.join("", Headers.cards(words))).toList());

    List<Position> positions = astropy("headers", file);

    Map<String, Double> worst = new LinkedHashMap<>();
    for (Position position : positions) {
      String header = headers.get(Integer.parseInt(position.name()));
      // Astropy ties the ecliptic to ICRS by another frame bias than FK5, some 30 mas away.
      double allowed = header.contains("ELON") ? 50 : 0;
      worst.merge(header, position.masFrom(Headers.projection(header)) - allowed, Math::max);
    }
    assertThat(positions).hasSize(9 * headers.size());
    assertWithinTolerance(worst);
  }

  @Test
  void realHeaders() throws Exception {
    Map<String, Double> worst = new TreeMap<>();
    Map<String, String> refused = new TreeMap<>();
    Map<String, List<ImageInfo>> opened = new HashMap<>();
    for (Position position : astropy("images", Shared.path("data"))) {
      if (!opened.containsKey(position.name())) {
        opened.put(position.name(), images(position.name()));
      }
      ImageInfo image =
          opened.get(position.name()).stream()
              .filter(each -> each.index() == position.hdu())
              .findFirst()
              .orElseThrow();
      String name = Path.of(position.name()).getFileName().toString();
      SkyProjection.of(image.metadata(), why -> refused.put(name, why))
          .ifPresent(sky -> worst.merge(name, position.masFrom(sky), Math::max));
    }

    assertWithinTolerance(worst);
    assertThat(worst)
        .containsKeys("sipsample.fits", "tpv.fits.gz", "tanpv.fits", "1904-66_SIN_3d.fits")
        .containsKeys("tnx.fits", "tu1134529.fits.fz", "ukidss.fits", "dist_lookup.fits.gz")
        .containsKeys("comp.fits", "dss.14.29.56-62.41.05.fits.gz");
    assertThat(refused).isEmpty();
  }

  private static List<ImageInfo> images(String name) throws IOException {
    try (ImageFile file =
        ImageFiles.open(new org.apache.hadoop.fs.Path("file", null, name), new Configuration())) {
      return file.images();
    }
  }

  private static void assertWithinTolerance(Map<String, Double> worst) {
    assertThat(
            worst.entrySet().stream()
                .filter(miss -> !(miss.getValue() < TOLERANCE_MAS))
                .map(miss -> miss.getValue() + " mas: " + miss.getKey()))
        .isEmpty();
  }

  private static List<Position> astropy(String mode, Path source) throws Exception {
    return Shared.run(Shared.python("astropy"), ORACLE, mode, source)
        .lines()
        .map(line -> line.replace("\tnan", "\tNaN").split("\t", -1))
        .map(
            cells ->
                new Position(
                    cells[0],
                    Integer.parseInt(cells[1]),
                    Double.parseDouble(cells[2]),
                    Double.parseDouble(cells[3]),
                    Double.parseDouble(cells[4]),
                    Double.parseDouble(cells[5])))
        .toList();
  }
}
