package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhotometryPeersTest {
  private static final String LINE =
      "photometry ~/plain.fits ~/planes.fits --at ~/at.csv --aperture-radius 0.4,3.3,7 --overwrite ";
  private static final List<String> SUFFIXES = List.of("", "_1", "_2");

  @TempDir static Path folder;
  private static List<CSVRecord> photutils;

  @BeforeAll
  static void askPhotutils() throws Exception {
    Path oracle = Shared.ROOT.resolve("cli/src/test/python/photometry_oracle.py");
    String table = Shared.run(Shared.python("astropy", "photutils"), oracle, folder);
    photutils = rows(Files.writeString(folder.resolve("photutils.csv"), table));
  }

  @Test
  void sumsErrorsAndFlagsAreThoseOfPhotutils() throws IOException {
    List<CSVRecord> ours = measure("");

    for (int row = 0; row < ours.size(); row++) {
      CSVRecord own = ours.get(row);
      CSVRecord peer = photutils.get(row);
      assertThat(own.get("FILE")).endsWith(peer.get("file"));
      assertThat(own.get("EXT_NUMBER") + own.get("ID")).isEqualTo(peer.get("hdu") + peer.get("id"));
      assertThat(own.get("MJD")).isEqualTo("60370.50500000");
      assertThat(number(own, "X_IMAGE")).isCloseTo(number(peer, "x"), within(1e-5));
      assertThat(number(own, "Y_IMAGE")).isCloseTo(number(peer, "y"), within(1e-5));
      assertThat((int) number(own, "FLAGS") / 16).isEqualTo((int) number(peer, "masked"));
      // Without weights, the noise is estimated from 16,384 pixels.
      double noise = peer.get("file").equals("plain.fits") ? 0.02 : 1e-6;
      for (int i = 0; i < SUFFIXES.size(); i++) {
        assertClose(number(own, "FLUX_APER" + SUFFIXES.get(i)), number(peer, "flux" + i), 1e-6);
        assertClose(
            number(own, "FLUXERR_APER" + SUFFIXES.get(i)), number(peer, "error" + i), noise);
      }
    }
    assertThat(ours.stream().map(row -> row.get("FLAGS"))).contains("0", "8", "16");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mean", "median"})
  void theAnnulusIsThatOfPhotutils(String level) throws IOException {
    List<CSVRecord> ours = measure(" --annulus 8.5,12.25 --annulus-level " + level);

    for (int row = 0; row < ours.size(); row++) {
      CSVRecord peer = photutils.get(row);
      double sky = number(peer, level) * number(peer, "area2");
      assertClose(number(ours.get(row), "BACKGROUND"), number(peer, level), 1e-6);
      assertClose(number(ours.get(row), "FLUX_APER_2") + sky, number(peer, "flux2"), 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--tile 7x5", "-Dfs.local.block.size=65536"})
  void theTableDependsOnNoTileOrBlock(String options) throws IOException {
    assertSameTableWith(options);
  }

  @Test
  void sparkGivesTheSameTable() throws IOException {
    assertSameTableWith("--engine spark -Dfs.local.block.size=2000000");
  }

  private static void assertSameTableWith(String options) throws IOException {
    String line = LINE + "--annulus 9,12 --header-columns EXPTIME -o ~/";
    Run.in(folder, line + "usual.fits").ends(0);
    Run.in(folder, line + "other.fits " + options).ends(0);

    assertThat(folder.resolve("other.fits")).hasSameBinaryContentAs(folder.resolve("usual.fits"));
  }

  @Test
  @Tag("long")
  void theTransientsOfAMadeNightRiseByTheirFluxes(@TempDir Path night) throws Exception {
    Path maker = Shared.ROOT.resolve("benchmarks/peers/make_survey.py");
    Shared.run(Shared.python("astropy"), maker, night, "--calibrated");
    List<CSVRecord> truth = rows(night.resolve("truth.csv"));

    Run.in(
            night,
            "photometry ~ --at ~/truth.csv -o ~/c.csv --aperture-radius 5 --annulus 20,30"
                + " --annulus-level median --header-columns FLXSCALE,SEEING")
        .ends(0);

    List<CSVRecord> table = rows(night.resolve("c.csv"));
    List<CSVRecord> transients =
        truth.stream().filter(row -> row.get("kind").equals("transient")).toList();
    assertThat(transients).hasSize(6);
    for (CSVRecord source : transients) {
      double[] curve =
          table.stream()
              .filter(row -> number(row, "ID") == source.getRecordNumber())
              .mapToDouble(
                  row -> number(row, "FLUX_APER") * number(row, "FLXSCALE") / enclosed(row))
              .toArray();
      assertThat(curve).hasSize(8);
      double before = Arrays.stream(curve, 0, 6).average().orElseThrow();
      // One measurement errs by 200. Every other transient has a host, whose share of the circle
      // falls less than a star's as the seeing grows.
      double allowed = transients.indexOf(source) % 2 == 0 ? 700 : 1300;
      assertThat(curve[6] - before).isCloseTo(number(source, "flux"), within(allowed));
      assertThat(curve[7] - before).isCloseTo(number(source, "flux"), within(allowed));
    }
  }

  /** The share of a Moffat profile with a beta of 3 that lies within 5 pixels. */
  private static double enclosed(CSVRecord row) {
    double core = number(row, "SEEING") / (2 * Math.sqrt(Math.cbrt(2) - 1));
    return 1 - Math.pow(1 + Math.pow(5 / core, 2), -2);
  }

  private static List<CSVRecord> measure(String options) throws IOException {
    Run.in(folder, LINE + "-o ~/ours.csv" + options).ends(0);
    List<CSVRecord> ours = rows(folder.resolve("ours.csv"));
    assertThat(ours).hasSameSizeAs(photutils).hasSizeBetween(300, 449);
    return ours;
  }

  /** An empty cell stands for a sum of no pixels. */
  private static double number(CSVRecord row, String column) {
    return row.get(column).isEmpty() ? 0 : Double.parseDouble(row.get(column));
  }

  private static void assertClose(double ours, double theirs, double relative) {
    assertThat(ours).isCloseTo(theirs, within(relative * Math.abs(theirs)));
  }
}
