package io.skytile.formats.internal.output.fits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class CarriedCardsTest {
  private static List<String> valid(String... cards) {
    return new CarriedCards(List.of(cards)).valid(2).stream().map(String::stripTrailing).toList();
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
  void aWcsWithMoreAxesThanTheImageSaysSo() {
    assertThat(valid("CTYPE3  = 'FREQ'").get(0)).matches("WCSAXES = +3");
  }
}
