package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.FitsBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PhotometryCommandTest {
  private static final String LINE = "photometry ~/in --at ~/at.csv -o ~/c.csv";
  private static final String RELATIVE =
      "CTYPE1='XREL' CTYPE2='YREL' RELGRID='a' CRPIX1=1 CRPIX2=1 CD1_1=1 CD2_2=1 CRVAL2=0 CRVAL1=";

  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void writePositions() throws IOException {
    archive = new Archive(folder);
    Files.writeString(folder.resolve("at.csv"), "x,y\n20.3,30\n-5,3\n0.5,20\n");
  }

  /** Every pixel is 3. */
  private static byte[] flat(int side, String cards) {
    byte[] pixels = new byte[side * side];
    Arrays.fill(pixels, (byte) 3);
    return new FitsBuilder().image(8, FitsBuilder.axes(side, side), pixels, cards).bytes();
  }

  @Test
  void aPositionOffTheFrameGivesNoRowAndOneOnItsEdgeIsFlagged() throws IOException {
    archive.write("in/a.fits", flat(64, "SATURATE=3 GAIN=2"));

    Run.in(folder, LINE).ends(0, "MJD is empty", "2 measurements of 3 positions on 1 image");

    assertThat(rows(folder.resolve("c.csv")))
        .extracting(row -> row.get("ID") + " " + row.get("FLUX_APER") + " " + row.get("FLAGS"))
        .containsExactly("1 235.61945 4", "3 117.80972 12");
  }

  @ParameterizedTest
  @CsvSource({
    "MJD-OBS=60000.25 EXPTIME=8640, 60000.3",
    "MJD-AVG=60000.4 MJD-OBS=60000.25 EXPTIME=8640, 60000.4",
    "EXPSTART=50000.0 EXPEND=50001.0 EXPTIME=10, 50000.5",
    "DATE-OBS='2023-02-25' TIME-OBS='06:00:00' EXPOSURE=8640, 60000.3",
    "DATE-OBS='31/12/98' UT='18:00' EXPTIME=0, 51178.75",
    "JD=2460000.75 MJD=60000, 60000.25"
  })
  void mjdIsTheMiddleOfTheExposure(String cards, double mjd) throws IOException {
    archive.write("in/a.fits", flat(64, cards));

    archive.run(0, LINE);

    assertThat(Double.parseDouble(first().get("MJD"))).isCloseTo(mjd, within(1e-8));
  }

  @Test
  void onlyTheWindowsThatItNeedsAreRead() throws IOException {
    archive.write("in/a.fits", flat(6000, ""));

    assertThat(archive.resume(0, LINE).get("bytesRead").asLong()).isLessThan(6000 * 6000 / 8);
  }

  @Test
  void pixelsOfOneFrameAreFollowedToTheOthers() throws IOException {
    archive.write("in/a.fits", flat(64, RELATIVE + "7"));
    archive.write("reference.fits", flat(64, RELATIVE + "0"));

    Run.in(folder, LINE).ends(0, "--pixels-of");
    archive.run(0, LINE + " --overwrite --pixels-of ~/reference.fits");

    assertThat(first().get("X_IMAGE")).isEqualTo("13.30000");
  }

  @Test
  void skyPositionsSkipAFrameWithoutWcsAndFollowAHeadFile() throws IOException {
    Files.writeString(folder.resolve("at.csv"), "ra,dec\n10,20\n");
    archive.write("in/a.fits", flat(64, ""));
    archive.write("in/b.fits", flat(64, ""));
    String head =
        "CTYPE1='RA---TAN'\nCTYPE2='DEC--TAN'\nCRVAL1=10\nCRVAL2=20\nCD1_1=1E-4\nCD2_2=1E-4\nCRPIX2=9\nCRPIX1=";
    Files.writeString(folder.resolve("in/a.head"), head + 8);

    Run.in(folder, LINE).ends(3, "b.fits", "the header has no WCS");
    Files.writeString(folder.resolve("in/a.head"), head + 18);
    archive.run(3, LINE + " --resume");

    assertThat(first().get("X_IMAGE")).isEqualTo("18.00000");
  }

  @Test
  void aResumedRunDrawsEveryFrame() throws IOException {
    archive.write("in/a.fits", flat(64, "MJD-OBS=1.5"));
    archive.run(0, LINE + " --plot ~/c.png");
    byte[] earlier = Files.readAllBytes(folder.resolve("c.png"));
    archive.write("in/b.fits", flat(64, "MJD-OBS=2.5 FLXSCALE=2"));

    assertThat(archive.resume(0, LINE + " --plot ~/c.png").get("resumedInputs").asInt()).isOne();

    archive.run(0, "photometry ~/in --at ~/at.csv -o ~/clean.csv --plot ~/clean.png");
    assertThat(folder.resolve("c.png")).hasSameBinaryContentAs(folder.resolve("clean.png"));
    assertThat(Files.readAllBytes(folder.resolve("c.png"))).isNotEqualTo(earlier);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--annulus 9,8|must exceed",
        "--annulus 9|two radii",
        "--aperture-radius NaN|A radius must be",
        "--annulus-level median|needs --annulus",
        "--plot ~/c.png --plot-ids 4|from 1 to 3",
        "--header-columns A,,B|not the key"
      })
  void wrongOptionsAreNamed(String options, String message) throws IOException {
    archive.write("in/a.fits", flat(64, ""));

    Run.in(folder, LINE + " " + options).ends(2, message);
  }

  private CSVRecord first() throws IOException {
    return rows(folder.resolve("c.csv")).get(0);
  }
}
