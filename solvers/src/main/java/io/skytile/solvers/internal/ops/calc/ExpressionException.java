package io.skytile.solvers.internal.ops.calc;

/** A fault in an expression. The message gives the column, and shows it with a caret. */
public final class ExpressionException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  ExpressionException(String expression, int position, String problem) {
    super(
        "Column %d of the expression: %s\n  %s\n  %s^"
            .formatted(
                position + 1,
                problem,
                expression.replaceAll("[\\s\\p{Cntrl}]", " "),
                " ".repeat(position)));
  }
}
