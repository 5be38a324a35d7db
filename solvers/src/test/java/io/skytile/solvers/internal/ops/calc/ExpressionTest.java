package io.skytile.solvers.internal.ops.calc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.skytile.solvers.internal.ops.calc.Expression.Input;
import io.skytile.solvers.internal.ops.calc.Expression.Sample;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
  /** a is 2; b has the bands 10, 20 and 30; c is 3 + 4i; d is missing; e has two bands. */
  private static final List<Input> INPUTS =
      List.of(
          new Input(1, false),
          new Input(3, false),
          new Input(1, true),
          new Input(1, false),
          new Input(2, false));

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 + a * 3 - 8 / a / 2; 5
          -a ^ 2; -4
          a ** 3 ** a; 512
          a ^ -1 * 4; 2
          -7 % 3; 2
          .5e1 + 1.; 6
          (b[3] - b[1]) / (b[3] + b[1]); 0.5
          a > 1 and not a == 3; 1
          a < 1 || a >= 3 && 1; 0
          (a > 1) + (a != 2); 1
          max(1, a, 1.5) + minimum(a, 0); 2
          clip(b[2], 0, 15); 15
          round(2.5) + floor(log2(8)); 5
          abs(c); 5
          arg(c * conj(c)); 0
          arg(c); 0.9272952180016122
          real(c / (c - 3)) + imag(-c * a); -7
          abs(where(a, c, d)); 5
          where(a > 1, 7, d); 7
          where(a > 5, 1 / 0, 7); 7
          where(isnan(d), 0, d); 0
          where(d, 1, 2); NaN
          d > 1; NaN
          d ^ 0; NaN
          0 and d; NaN
          imag(d); NaN
          a / 0 > 1; NaN
          log(0); NaN
          sqrt(-a); NaN
          """)
  void evaluates(String text, double expected) {
    Expression expression = Expression.parse(text, INPUTS);
    double[] out = new double[1];
    expression.evaluate(
        expression.samples().stream().map(ExpressionTest::value).toList(), 1, out, 0);
    assertEquals(expected, out[0], 1e-15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          ""; 1; found the end
          a +; 4; found the end
          a + * b; 5; found '*'
          (a + 1; 7; expected ')'
          2a; 2; expected an operator
          a = 1; 3; found '='
          a + f; 5; the inputs are a to e
          b[4]; 3; from 1 to 3
          b[0]; 3; from 1 to 3
          b + e; 5; e has 2 bands
          1 + system(a); 5; is not a function
          sqrt(a, a); 1; takes 1 argument(s), not 2
          0 < a < 1; 7; do not chain
          c; 1; the result is complex
          1 + log(c); 5; an operand is complex
          """)
  void pointsAtTheColumn(String text, int column, String problem) {
    assertThatThrownBy(() -> Expression.parse(text, INPUTS))
        .hasMessageStartingWith("Column " + column + " ")
        .hasMessageContaining(problem)
        .hasMessageEndingWith("\n  " + " ".repeat(column - 1) + "^");
  }

  @Test
  void aBareInputStandsForEachOfItsBands() {
    assertThat(Expression.parse("b - a", INPUTS).bands()).isEqualTo(3);
    assertThat(Expression.parse("b[1] - a", INPUTS).bands()).isEqualTo(1);
  }

  @Test
  void longSumsParseButDeepNestingIsRefused() {
    assertThat(Expression.parse("a" + " + a".repeat(20_000), INPUTS).samples()).hasSize(1);
    assertThatThrownBy(() -> Expression.parse("(".repeat(20_000), INPUTS))
        .hasMessageContaining("nests");
  }

  private static double[] value(Sample sample) {
    double[] values = {2, 10 * (sample.band() + 1), sample.imaginary() ? 4 : 3, Double.NaN};
    return new double[] {values[sample.input()]};
  }
}
