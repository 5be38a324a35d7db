package io.skytile.formats.internal.fits;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class CarriedCardsTest {
  private static List<String> valid(String... cards) {
    return new CarriedCards(List.of(cards))
        .valid(2, true).stream().map(String::stripTrailing).toList();
  }

  @Test
  void cardsAboutTheOldStorageAreDropped() {
    assertThat(
            valid(
                "BZERO   = 32768",
                "BLANK   = -1",
                "CHECKSUM= 'abc'",
                "ZTILE1  = 100",
                "ZD      = 31.5 / zenith distance",
                "CRPIX1  = 10.5"))
        .containsExactly("ZD      = 31.5 / zenith distance", "CRPIX1  = 10.5");
  }

  @Test
  void brokenCardsAreMendedOrKeptAsComments() {
    assertThat(
            valid(
                "gain    =1.5e0 / e/ADU",
                "EQUINOX = 'J2000'",
                "OBSERVER= Jos\u00e9",
                "GAIN    = 2",
                "DATE-OBS= 'last night'"))
        .containsExactly(
            "GAIN    = 1.5E0 / e/ADU",
            "EQUINOX = 2000",
            "COMMENT OBSERVER= Jos?",
            "COMMENT GAIN    = 2",
            "COMMENT DATE-OBS= 'last night'");
  }

  @Test
  void oldSpellingsTakeTheStandardForm() {
    assertThat(valid("EPOCH   = 1950.0", "DATE-OBS= '2018-09-15 23:06:58.751Z'"))
        .containsExactly("EQUINOX = 1950.0", "DATE-OBS= '2018-09-15T23:06:58.751'");
  }

  @Test
  void distortionRecordsStayUnlessTheirTablesAreLeftBehind() {
    String[] polynomial = {"CPDIS1  = 'TPD'", "DP1     = 'NAXES: 2'", "DP1     = 'AXIS.1: 1'"};
    assertThat(valid(polynomial)).containsExactly(polynomial);
    assertThat(valid("CPDIS1  = 'Lookup  '", "DP1     = 'EXTVER: 1'"))
        .containsExactly("COMMENT CPDIS1  = 'Lookup  '", "COMMENT DP1     = 'EXTVER: 1'");
  }

  @Test
  void aCompressedImageHasAtMostThreeAxes() {
    List<String> radio =
        List.of("NAXIS   = 4", "NAXIS1  = 5", "NAXIS2  = 5", "NAXIS3  = 2", "NAXIS4  = 3");
    ImageSpec spec = ImageSpec.of(5, 5, 6, Encoding.of(SampleType.INT16), Metadata.ofCards(radio));
    assertThat(OutputHeader.compressed(spec, HduPlace.ALONE).axisCount()).isEqualTo(3);
    assertThat(new String(OutputHeader.plain(spec, HduPlace.ALONE), StandardCharsets.US_ASCII))
        .containsPattern("NAXIS4  = +3");
  }

  @Test
  void aWcsWithMoreAxesThanTheImageSaysSo() {
    assertThat(valid("CTYPE3  = 'FREQ'").get(0)).matches("WCSAXES = +3");
  }
}
