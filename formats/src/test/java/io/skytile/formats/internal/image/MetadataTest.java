package io.skytile.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.GeoKey;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Wkt;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetadataTest {
  private static final Affine GRID = new Affine(500_000, 30, 0, 4_000_000, 0, -30);

  static List<String> cards(String... texts) {
    return Stream.of(texts).map(text -> CardText.pad(text, CardText.LENGTH)).toList();
  }

  private static Metadata sky(double crpix, double ra, double dec) {
    return Metadata.ofCards(
        cards(
            "CTYPE1  = 'RA---TAN'",
            "CTYPE2  = 'DEC--TAN'",
            "CRPIX1  = " + crpix,
            "CRPIX2  = 50",
            "CRVAL1  = " + ra,
            "CRVAL2  = " + dec,
            "CDELT1  = -1D-4",
            "CDELT2  = 1E-4"));
  }

  private static Metadata map(Affine transform, int epsg) {
    Crs crs = Crs.ofKeys(Wkt.keys(epsg, true));
    return Metadata.NONE.withGeoreference(new Georeference(transform, List.of(), crs, List.of()));
  }

  private static ImageInfo image(int width, Metadata metadata) {
    return new ImageInfo("a", 0, "", 2, width, 100, 1, Encoding.of(SampleType.UINT8), metadata);
  }

  private static Optional<String> difference(Metadata a, Metadata b) {
    return Grids.difference(image(100, a), image(100, b));
  }

  @Test
  void cropMovesEveryReferencePixelAndLeavesOtherCardsAlone() {
    Metadata whole =
        Metadata.ofCards(
            cards(
                "CRPIX1  = 10.5 / centre",
                "CRPIX2A = 2.0D1",
                "CRPIX3  = 1",
                "LTV2    = 0",
                "CNPIX1  = 100",
                "CTYPE2  = 'DEC--TAN'"));
    assertThat(whole.shifted(4, 30).cards())
        .map(card -> card.replaceAll(" +", " ").strip())
        .containsExactly(
            "CRPIX1 = 6.5 / centre",
            "CRPIX2A = -10.0",
            "CRPIX3 = 1",
            "LTV2 = -30.0",
            "CNPIX1 = 104",
            "CTYPE2 = 'DEC--TAN'",
            "CRPIX2 = -30.0");
    assertThat(whole.shifted(4, 30).cards()).allMatch(card -> card.length() == 80);
  }

  @Test
  void cropMovesTheTransformThePointsAndTheCamera() {
    Georeference place =
        new Georeference(
            new Affine(100, 2, 1, 200, 3, -4),
            List.of(new ControlPoint(5, 6, 7, 8, 9)),
            Crs.NONE,
            Collections.nCopies(92, 50.0));
    Georeference crop = Metadata.NONE.withGeoreference(place).shifted(10, 20).georeference();
    assertThat(crop.transform()).isEqualTo(new Affine(140, 2, 1, 150, 3, -4));
    assertThat(crop.controlPoints()).containsExactly(new ControlPoint(-5, -14, 7, 8, 9));
    assertThat(crop.rpc()).startsWith(50.0, 50.0, 30.0, 40.0, 50.0);
  }

  @Test
  void derivedImageDropsWhatNoLongerHolds() {
    Metadata cube =
        Metadata.ofCards(
                cards("CTYPE1  = 'RA---TAN'", "CTYPE3  = 'FREQ'", "PC1_3   = 0", "DATAMAX = 9"))
            .withBands(List.of(Band.PLAIN.withName("red").withScale(2, 1)))
            .withColour(Colour.ofPalette(List.of(1, 2)))
            .withItems(Map.of("STATISTICS_MEAN", "3", "default bands", "1", "sensor", "x"));
    assertThat(cube.unscaled().bands()).containsExactly(Band.PLAIN.withName("red"));
    assertThat(cube.unscaled().colour()).isEqualTo(Colour.GREY);
    assertThat(cube.unscaled().cards()).isEqualTo(cube.cards().subList(0, 3));
    assertThat(cube.withoutBands())
        .isEqualTo(
            Metadata.ofCards(cards("CTYPE1  = 'RA---TAN'")).withItems(Map.of("sensor", "x")));
  }

  @Test
  void mapGridsDifferBySizeSystemOrPlace() {
    Metadata utm = map(GRID, 32611);
    assertThat(difference(utm, map(GRID.shifted(1e-6, 0), 32611))).isEmpty();
    assertThat(difference(utm, Metadata.NONE)).isEmpty();
    assertThat(Grids.difference(image(100, utm), image(99, utm)))
        .contains("their sizes are 100x100 and 99x100");
    assertThat(difference(utm, map(GRID, 32612)))
        .contains("their coordinate systems are EPSG:32611 and EPSG:32612");
    assertThat(difference(utm, map(GRID.shifted(0, 0.5), 32611)))
        .contains("their geotransforms differ by up to 0.50 pixels");
    assertThat(difference(utm, map(new Affine(500_000, 30.3, 0, 4_000_000, 0, -30), 32611)))
        .isPresent();
  }

  @Test
  void spelledOutSystemsDifferByTheirParameters() {
    List<Metadata> projected = new ArrayList<>();
    for (double meridian : new double[] {9, 9 + 1e-13, 15}) {
      Crs crs =
          Crs.ofKeys(
              List.of(GeoKey.ofCode(3075, 1), new GeoKey(3080, List.of(), List.of(meridian), "")));
      projected.add(
          Metadata.NONE.withGeoreference(new Georeference(GRID, List.of(), crs, List.of())));
    }
    assertThat(difference(projected.get(0), projected.get(1))).isEmpty();
    assertThat(difference(projected.get(0), projected.get(2)))
        .contains("their map projections differ");
  }

  @Test
  void skyGridsAreComparedOnTheSphere() {
    assertThat(difference(sky(50, 10, 60), sky(53, 10, 60)))
        .contains("their world coordinates differ by up to 3.00 pixels");
    // Three pixels along the parallel, where a degree of longitude is half as long.
    assertThat(difference(sky(50, 10, 60), sky(53, 10 - 6e-4, 60))).isEmpty();
    assertThat(difference(sky(50, 0, 60), sky(50, 360, 60))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "sky/decam-epochs/DEC-OBS04a.mini.fits, sky/decam-epochs/DEC-OBS04e.mini.fits, true",
    "sky/decam-epochs/DEC-OBS18a.mini.fits, sky/decam-epochs/DEC-OBS18c.mini.fits, true",
    "sar/opera-rtc/vh_20240123.tif, sar/opera-rtc/vh_20240522.tif, true",
    "sar/camargue/S1A__IW___A_20150309T173017_VV_grd_mli_geo_norm_db.tif, sar/camargue/S1A__IW___D_20170309T054356_VV_grd_mli_geo_norm_db.tif, true",
    "envi/taizhou/2000TM, envi/taizhou/2003TM, true",
    "envi/uint16_envi_bigendian.dat, tiff/int12.tif, true",
    "sky/sdss/frame-g-002583-2-0136.fits.bz2, sky/sdss/frame-r-002583-2-0136.fits.bz2, false",
    "tiff/int12.tif, tiff/geomatrix.tif, false"
  })
  void realPairsAreAlignedOrNot(String a, String b, boolean aligned) throws IOException {
    Optional<String> difference = Grids.difference(first(a), first(b));
    assertThat(difference.isEmpty()).as(difference.toString()).isEqualTo(aligned);
  }

  static ImageInfo first(String name) throws IOException {
    Path path = new Path(Shared.path("data/" + name).toUri());
    try (ImageFile file = ImageFiles.open(path, new Configuration(false))) {
      return file.images().get(0);
    }
  }
}
