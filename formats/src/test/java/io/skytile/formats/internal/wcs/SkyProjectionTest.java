package io.skytile.formats.internal.wcs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.testing.Shared;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SkyProjectionTest {
  private static final String TAN = "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRPIX1=100.5 CRPIX2=-20 ";
  private static final String PLAIN = TAN + "CRVAL1=10 CRVAL2=20 CDELT1=-1E-3 CDELT2=1E-3 ";
  private static final String SWAPPED = "CTYPE1='DEC--TAN' CTYPE2='RA---TAN' CRPIX1=1 CRPIX2=2 ";
  private static final List<String> HEADERS =
      List.of(
          PLAIN,
          PLAIN + "CROTA2=33",
          PLAIN + "PC1_1=0.8 PC1_2=0.5 PC2_1=-0.6",
          PLAIN + "LONPOLE=140",
          TAN + "CRVAL1=359.99 CRVAL2=-89.5 CD1_1=1E-4 CD1_2=3E-4 CD2_1=3E-4 CDELT1=5",
          TAN + "CRVAL1=0 CRVAL2=90 CDELT1=-1E-3 CDELT2=2E-3",
          SWAPPED + "CRVAL1=40 CRVAL2=300 CD1_1=1E-4 CD1_2=2E-5 CD2_2=-1E-4",
          SWAPPED + "CRVAL1=40 CRVAL2=300 CDELT1=1E-4 CDELT2=-2E-4 CROTA1=20");

  @Test
  void agreesWithAstropyToAMicroarcsecond() throws Exception {
    List<Object> command = new ArrayList<>();
    command.add(Shared.python("astropy"));
    command.add("-c");
    command.add(
        """
        import sys, warnings
        from astropy import wcs
        from astropy.io import fits
        warnings.simplefilter('ignore')
        for text in sys.argv[1:]:
            sky = wcs.WCS(fits.Header.fromstring(text))
            world = sky.all_pix2world(1500, 700, 0)
            print(world[sky.wcs.lng], world[sky.wcs.lat])
        """);
    HEADERS.forEach(header -> command.add(String.join("", cards(header))));
    List<String> lines = Shared.run(command.toArray()).lines().toList();

    for (int i = 0; i < HEADERS.size(); i++) {
      double[] theirs =
          Arrays.stream(lines.get(i).split(" ")).mapToDouble(Double::parseDouble).toArray();
      assertThat(projection(HEADERS.get(i)).toSky(1500, 700))
          .as(HEADERS.get(i))
          .containsExactly(theirs, within(1e-6 / 3600));
    }
  }

  @Test
  void pixelsComeBack() {
    for (String header : HEADERS) {
      double[] sky = projection(header).toSky(1500, 700);
      assertThat(projection(header).toPixel(sky[0], sky[1]))
          .containsExactly(new double[] {1500, 700}, within(1e-6));
    }
    assertThat(projection(PLAIN).toSky(99.5, -21))
        .containsExactly(new double[] {10, 20}, within(1e-12));
    assertThat(projection(PLAIN).toPixel(190, -20)[0]).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "CTYPE1='RA---ZPN' CTYPE2='DEC--ZPN'|projection ZPN",
        "CTYPE1='RA---TAN-SIP' CTYPE2='DEC--TAN-SIP'|projection TAN-SIP",
        "CTYPE1='GLON-TAN' CTYPE2='GLAT-TAN'|GLON-TAN",
        "NAXIS=2|no WCS",
        PLAIN + "PV1_4=0.01|distortion (PV1_4)",
        PLAIN + "A_ORDER=3|distortion (A_ORDER)",
        PLAIN + "EQUINOX=1950|equinox 1950",
        PLAIN + "RADESYS='FK4'|FK4",
        PLAIN + "CUNIT1='arcsec'|CUNIT1",
        TAN + "CRVAL1=1 CRVAL2=2|no pixel scale"
      })
  void whatWouldGiveWrongPositionsIsNamed(String header, String reason) {
    List<String> reasons = new ArrayList<>();

    assertThat(SkyProjection.of(Cards.of(cards(header)), reasons::add)).isEmpty();
    assertThat(reasons).singleElement().asString().contains(reason);
  }

  private static SkyProjection projection(String header) {
    return SkyProjection.of(Cards.of(cards(header)), reason -> {}).orElseThrow();
  }

  private static List<String> cards(String words) {
    return Arrays.stream(words.strip().split(" "))
        .map(word -> "%-8s= %-70s".formatted((Object[]) word.split("=")))
        .toList();
  }
}
