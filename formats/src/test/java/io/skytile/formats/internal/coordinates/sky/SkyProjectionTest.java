package io.skytile.formats.internal.coordinates.sky;

import static io.skytile.formats.internal.coordinates.sky.Headers.CD;
import static io.skytile.formats.internal.coordinates.sky.Headers.PLACE;
import static io.skytile.formats.internal.coordinates.sky.Headers.PV;
import static io.skytile.formats.internal.coordinates.sky.Headers.SIP;
import static io.skytile.formats.internal.coordinates.sky.Headers.STEP;
import static io.skytile.formats.internal.coordinates.sky.Headers.axes;
import static io.skytile.formats.internal.coordinates.sky.Headers.projection;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.fits.Cards;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SkyProjectionTest {
  private static final String PLAIN = PLACE + STEP;

  @Test
  void pixelsComeBack() {
    for (String header : Headers.supported()) {
      SkyProjection projection = projection(header);
      for (double[] pixel : new double[][] {{1500, 700}, {0, 0}, {899.5, -21}}) {
        double[] sky = projection.toSky(pixel[0], pixel[1]);
        assertThat(projection.toPixel(sky[0], sky[1]))
            .as(header)
            .containsExactly(pixel, within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"TAN,45", "SIN,90", "ZEA,60", "ARC,57.29577951308232", "CAR,57.29577951308232"})
  void oneRadianNorthInThePlane(String code, double declination) {
    String oneRadian = "CDELT1=-1 CDELT2=1 CUNIT1='rad' CUNIT2='rad' CRVAL1=0.5 CRVAL2=0";

    assertThat(projection(axes(code) + oneRadian).toSky(899.5, -20)[1])
        .isCloseTo(declination, within(1e-9));
  }

  @Test
  void whatAProjectionDoesNotShowIsNaN() {
    assertThat(projection(axes("TAN") + PLAIN).toPixel(190, -20)[0]).isNaN();
    assertThat(projection(axes("SIN") + PLAIN).toPixel(190, -20)[0]).isNaN();
    for (String code : List.of("SIN", "ZEA", "ARC", "CAR", "CEA", "SFL", "AIT", "MOL")) {
      double[] sky = projection(axes(code) + PLAIN).toSky(0, 200_000);
      assertThat(sky[0]).as(code).isNaN();
      assertThat(sky[1]).as(code).isNaN();
    }
  }

  @Test
  void aPolynomialThatTurnsBackPutsNoFarStarInTheImage() {
    SkyProjection wide = projection(axes("ZPN") + PLAIN + "PV2_1=1 PV2_3=-60");

    assertThat(wide.toPixel(10, 20 + Math.toDegrees(Math.sqrt(1 / 60.0)))[0]).isNaN();
  }

  @Test
  void aMapMayRunFromZeroTo360() {
    SkyProjection map =
        projection(
            "CTYPE1='RA---CAR' CTYPE2='DEC--CAR' NAXIS1=360 NAXIS2=180 CRPIX1=1 CRPIX2=91 CRVAL1=0"
                + " CRVAL2=0 CDELT1=1 CDELT2=1");

    assertThat(map.toSky(300, 100)).containsExactly(new double[] {300, 10}, within(1e-9));
    assertThat(map.toPixel(300, 10)).containsExactly(new double[] {300, 100}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "ZPN|" + PLAIN + "|ZPN lacks its polynomial",
        "HPX|" + PLAIN + "|projection HPX",
        "TAN-TAB|" + PLAIN + "|projection TAN-TAB",
        "TAN|" + PLAIN + "CTYPE1='HPLN-TAN' CTYPE2='HPLT-TAN'|(helioprojective)",
        "TAN|" + PLAIN + "CTYPE2='DEC--SIN'|projections differ",
        "TAN|" + PLAIN + "CTYPE1='RA' CTYPE2='DEC'|no projection",
        "TAN|" + PLAIN + "PV1_1=1.01 PV2_1=0.99|PV1_1 on TAN",
        "TAN|" + PLAIN + "PV1_2=80|PV1_2 on TAN",
        "ZEA|" + PLAIN + PV + "|PV1_0 on ZEA",
        "SIN|" + PLAIN + "PV2_3=0.1|PV2_3 on SIN",
        "SIN-SIP|" + PLAIN + SIP + "PV2_1=0.1|PV2_1 on SIN with SIP",
        "TPV|" + PLAIN + PV + "CTYPE1='DEC--TPV' CTYPE2='RA---TPV'|TPV with DEC as the first",
        "TPV|" + PLAIN + "PV1_4=0.1 PV2_1=1|lacks PV1_1",
        "TPV|" + PLAIN + PV + "PV2_40=1|PV2_40",
        "TPV|" + PLAIN + PV + SIP + "|SIP terms",
        "TAN|" + PLAIN + SIP + "NDRIZIM=4|drizzled",
        "TAN-SIP|" + PLAIN + "A_ORDER=3 A_2_0=1E-6|lacks B_ORDER",
        "TAN-SIP|" + PLAIN + "A_ORDER=1 B_ORDER=1 A_1_0=0.1|below 2",
        "TAN-SIP|" + PLAIN + SIP + "A_2_0=0|A_2_0 is given twice",
        "TAN|" + PLAIN + "CPDIS1='Lookup'|lacks the look-up table of CPDIS1",
        "TAN|" + PLAIN + "CQDIS2='TPD'|TPD distortion (CQDIS2)",
        "TAN|" + PLAIN + "AMDX1=67|lacks XPIXELSZ",
        "TAN|" + PLAIN + "EPOCH=2015.37|an equinox or a date",
        "TAN|" + PLAIN + "EQUINOX=0|equinox 0.0",
        "TNX|" + PLAIN + "WAT1_001='lngcor=\"3.~2.'|WAT cards is damaged",
        "TAN|" + PLAIN + "RADESYS='GAPPT'|GAPPT",
        "TAN|" + PLAIN + "CUNIT1='hour'|CUNIT1",
        "TAN|" + PLAIN + "LONGPOLE=20|LONGPOLE",
        "TAN|" + PLAIN + "PC1_3=0.1|PC1_3",
        "TAN|" + PLAIN + "CRVAL2=95|beyond a pole",
        "CAR|" + PLAIN + "LONPOLE=180|LONPOLE contradicts",
        "TAN|" + PLACE + CD + "CD1_2='INDEF'|CD1_2 is not a number",
        "TAN|" + PLACE + "CD1_1=1E-4|no pixel scale",
        "TAN|" + PLACE + "|no pixel scale",
        "TAN|" + STEP + "|lacks CRVAL"
      })
  void whatWouldGiveWrongPositionsIsNamed(String code, String rest, String reason) {
    assertThat(reasons(axes(code) + rest)).singleElement().asString().contains(reason);
  }

  @Test
  void aHeaderMayHaveNoWcs() {
    assertThat(reasons("NAXIS=2")).containsExactly("the header has no WCS");
  }

  private static List<String> reasons(String header) {
    List<String> reasons = new ArrayList<>();
    assertThat(SkyProjection.of(Cards.of(Headers.cards(header)), reasons::add)).isEmpty();
    return reasons;
  }
}
