package io.skytile.formats.internal.fits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CardsTest {
  private static Cards of(String... cards) {
    return Cards.of(List.of(cards));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "OBJECT  = 'M 13    ' / name | M 13",
        "OBJECT  = 'O''Neil / x' | O'Neil / x",
        "OBJECT  = 'O'Neil' / unescaped | O'Neil",
        "OBJECT  = 'M13' no slash | M13",
        "OBJECT  = 'never closed | never closed",
        "OBJECT  = Jupiter / unquoted | Jupiter",
        "object='tight' | tight",
        "OBJECT  = 'R&' | R&"
      })
  void realWorldStringsAreRead(String card, String value) {
    assertThat(of(card).text("Object")).contains(value);
  }

  @Test
  void longStringsAreJoined() {
    Cards cards =
        of("PATH    = 'one &'", "CONTINUE  'two=&' / note", "CONTINUE  'three'", "CONTINUE  'no'");
    assertThat(cards.text("PATH")).contains("one two=three");
    assertThat(cards.keys()).containsExactly("PATH");
  }

  @Test
  void hierarchKeysMatchWithOrWithoutTheirPrefix() {
    Cards cards = of("HIERARCH ESO DET  chip GAIN = 2.5 / e-/ADU");
    assertThat(cards.keys()).containsExactly("ESO DET CHIP GAIN");
    assertThat(cards.number("ESO DET CHIP GAIN")).hasValue(2.5);
    assertThat(cards.number("hierarch eso det chip gain")).hasValue(2.5);
  }

  @Test
  void numbersKeepTheirExactValue() {
    Cards cards =
        of(
            "A       = 1.5D+02",
            "B       = -9999.0",
            "C       = 9223372036854775807",
            "D       = '12'",
            "A       = 3");
    assertThat(cards.number("A")).hasValue(150);
    assertThat(cards.integer("B")).hasValue(-9999);
    assertThat(cards.integer("C")).hasValue(Long.MAX_VALUE);
    assertThat(cards.number("D")).hasValue(12);
  }

  @Test
  void commentsAndMalformedValuesAreAbsent() {
    Cards cards =
        of(
            "COMMENT = 1",
            "HISTORY A=1",
            "        B = 1",
            "C       = / undefined",
            "D       = NaN",
            "E       = 1E999999999",
            "F       = 0.5");
    assertThat(cards.keys()).containsExactly("C", "D", "E", "F");
    assertThat(cards.text("C")).isEmpty();
    assertThat(cards.number("D")).isEmpty();
    assertThat(cards.number("E")).isEmpty();
    assertThat(cards.integer("E")).isEmpty();
    assertThat(cards.integer("F")).isEmpty();
  }
}
