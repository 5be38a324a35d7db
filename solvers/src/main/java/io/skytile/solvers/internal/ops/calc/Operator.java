package io.skytile.solvers.internal.ops.calc;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The operations on real numbers. Those with a name can be called as functions. */
enum Operator {
  ADD(null, (a, b) -> a + b),
  SUBTRACT(null, (a, b) -> a - b),
  MULTIPLY(null, (a, b) -> a * b),
  DIVIDE(null, (a, b) -> a / b),
  MODULO(null, Operator::modulo),
  NEGATE(null, a -> -a),
  LESS(null, (a, b) -> a < b ? 1 : 0),
  AT_MOST(null, (a, b) -> a <= b ? 1 : 0),
  GREATER(null, (a, b) -> a > b ? 1 : 0),
  AT_LEAST(null, (a, b) -> a >= b ? 1 : 0),
  EQUAL(null, (a, b) -> a == b ? 1 : 0),
  UNEQUAL(null, (a, b) -> a != b ? 1 : 0),
  AND(null, (a, b) -> a != 0 && b != 0 ? 1 : 0),
  OR(null, (a, b) -> a != 0 || b != 0 ? 1 : 0),
  NOT(null, a -> a == 0 ? 1 : 0),
  SHIFT_LEFT(null, (a, b) -> areWhole(a, b) && b >= 0 ? a * Math.pow(2, b) : Double.NaN),
  SHIFT_RIGHT(
      null, (a, b) -> areWhole(a, b) && b >= 0 ? (long) a >> (int) Math.min(b, 63) : Double.NaN),
  BIT_AND("bitand", (a, b) -> areWhole(a, b) ? (long) a & (long) b : Double.NaN),
  BIT_OR("bitor", (a, b) -> areWhole(a, b) ? (long) a | (long) b : Double.NaN),
  BIT_XOR("bitxor", (a, b) -> areWhole(a, b) ? (long) a ^ (long) b : Double.NaN),
  POWER("pow", (a, b) -> Math.pow(a, b)),
  MIN("min", (a, b) -> Math.min(a, b)),
  MAX("max", (a, b) -> Math.max(a, b)),
  HYPOT("hypot", (a, b) -> hypot(a, b)),
  ATAN2("atan2", (a, b) -> Math.atan2(a, b)),
  ABS("abs", a -> Math.abs(a)),
  SIGN("sign", a -> Math.signum(a)),
  SQRT("sqrt", a -> Math.sqrt(a)),
  CBRT("cbrt", a -> Math.cbrt(a)),
  EXP("exp", a -> Math.exp(a)),
  LOG("log", a -> Math.log(a)),
  LOG2("log2", a -> log2(a)),
  LOG10("log10", a -> Math.log10(a)),
  LOG1P("log1p", a -> Math.log1p(a)),
  SIN("sin", a -> Math.sin(a)),
  COS("cos", a -> Math.cos(a)),
  TAN("tan", a -> Math.tan(a)),
  ASIN("asin", a -> Math.asin(a)),
  ACOS("acos", a -> Math.acos(a)),
  ATAN("atan", a -> Math.atan(a)),
  SINH("sinh", a -> Math.sinh(a)),
  COSH("cosh", a -> Math.cosh(a)),
  TANH("tanh", a -> Math.tanh(a)),
  FLOOR("floor", a -> Math.floor(a)),
  CEIL("ceil", a -> Math.ceil(a)),
  ROUND("round", a -> Math.rint(a)),
  ISNAN("isnan", 1, (a, b) -> 0),
  WHERE("where", 3, (a, b) -> 0);

  final @Nullable String function;
  final int operands;
  private final DoubleBinaryOperator formula;

  Operator(@Nullable String function, DoubleUnaryOperator formula) {
    this(function, 1, (a, b) -> formula.applyAsDouble(a));
  }

  Operator(@Nullable String function, DoubleBinaryOperator formula) {
    this(function, 2, formula);
  }

  Operator(@Nullable String function, int operands, DoubleBinaryOperator formula) {
    this.function = function;
    this.operands = operands;
    this.formula = formula;
  }

  /**
   * Fills {@code out}; operands past {@link #operands} are ignored. Arithmetic has loops of its
   * own, which spares it a call for each pixel.
   */
  void apply(double[] a, double[] b, double[] c, double[] out, int count) {
    switch (this) {
      case ADD -> {
        for (int i = 0; i < count; i++) {
          out[i] = finite(a[i] + b[i]);
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < count; i++) {
          out[i] = finite(a[i] - b[i]);
        }
      }
      case MULTIPLY -> {
        for (int i = 0; i < count; i++) {
          out[i] = finite(a[i] * b[i]);
        }
      }
      case DIVIDE -> {
        for (int i = 0; i < count; i++) {
          out[i] = finite(a[i] / b[i]);
        }
      }
      case ISNAN -> {
        for (int i = 0; i < count; i++) {
          out[i] = Double.isNaN(a[i]) ? 1 : 0;
        }
      }
      case WHERE -> {
        for (int i = 0; i < count; i++) {
          out[i] = Double.isNaN(a[i]) ? Double.NaN : a[i] != 0 ? b[i] : c[i];
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          boolean missing = Double.isNaN(a[i]) || Double.isNaN(b[i]);
          out[i] = missing ? Double.NaN : finite(formula.applyAsDouble(a[i], b[i]));
        }
      }
    }
  }

  /** Turns an infinity into NaN without a branch, and keeps the sign of zero. */
  static double finite(double value) {
    return value + value * 0;
  }

  /** Whether its result is 1 or 0. */
  boolean isTest() {
    return this == ISNAN || (compareTo(LESS) >= 0 && compareTo(NOT) <= 0);
  }

  /** Whether it makes sense only for operands of one unit. */
  boolean needsOneUnit() {
    return this == ADD
        || this == SUBTRACT
        || this == MIN
        || this == MAX
        || this == HYPOT
        || (compareTo(LESS) >= 0 && compareTo(UNEQUAL) <= 0);
  }

  /** Whether both are integers of which a double holds every bit. */
  private static boolean areWhole(double a, double b) {
    return a == Math.rint(a) && b == Math.rint(b) && Math.max(Math.abs(a), Math.abs(b)) < 0x1p53;
  }

  /** The remainder with the sign of the divisor, as in numpy. */
  private static double modulo(double a, double b) {
    double rest = a % b;
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  }

  private static double hypot(double a, double b) {
    double squares = a * a + b * b;
    return squares > 1e-290 && squares < 1e290 ? Math.sqrt(squares) : Math.hypot(a, b);
  }

  /** Exact for powers of two, so that flooring it counts bits. */
  private static double log2(double a) {
    int exponent = a > 0.5 && a < 1 ? 0 : Math.getExponent(a);
    return exponent + Math.log(Math.scalb(a, -exponent)) / Math.log(2);
  }
}
