package io.skytile.solvers.internal.ops.calc;

import static io.skytile.solvers.internal.ops.calc.Operator.ADD;
import static io.skytile.solvers.internal.ops.calc.Operator.DIVIDE;
import static io.skytile.solvers.internal.ops.calc.Operator.MULTIPLY;
import static io.skytile.solvers.internal.ops.calc.Operator.NEGATE;
import static io.skytile.solvers.internal.ops.calc.Operator.SUBTRACT;

import io.skytile.solvers.internal.ops.calc.Expression.Apply;
import io.skytile.solvers.internal.ops.calc.Expression.Constant;
import io.skytile.solvers.internal.ops.calc.Expression.Sample;
import io.skytile.solvers.internal.ops.calc.Expression.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Collects an expression's steps, each once, and spells complex arithmetic in real steps. */
final class Algebra {
  private static final int NONE = -1;

  /** The steps that yield a value's parts. */
  record Value(int real, int imaginary) {
    Value(int real) {
      this(real, NONE);
    }

    boolean isComplex() {
      return imaginary != NONE;
    }
  }

  private final Map<Step, Integer> steps = new LinkedHashMap<>();

  Expression finish(Value result, int bands) {
    return new Expression(List.copyOf(steps.keySet()), result.real(), bands);
  }

  Value constant(double value) {
    return new Value(add(new Constant(value)));
  }

  Value sample(int input, int band, boolean complex) {
    int real = add(new Sample(input, band, false));
    return new Value(real, complex ? add(new Sample(input, band, true)) : NONE);
  }

  /** The result, or nothing if an operand is complex and the operator takes only real ones. */
  Optional<Value> apply(Operator operator, List<Value> operands) {
    Value a = operands.get(0);
    Value b = operands.get(Math.min(1, operands.size() - 1));
    Value c = operands.get(operands.size() - 1);
    if (operands.stream().noneMatch(Value::isComplex)) {
      return Optional.of(new Value(add(new Apply(operator, a.real(), b.real(), c.real()))));
    }
    return Optional.ofNullable(
        switch (operator) {
          case ADD, SUBTRACT, NEGATE ->
              new Value(step(operator, a.real(), b.real()), step(operator, im(a), im(b)));
          case MULTIPLY -> multiply(a, b);
          case DIVIDE -> divide(a, b);
          case ABS -> new Value(step(Operator.HYPOT, a.real(), im(a)));
          case ISNAN -> new Value(step(operator, a.real(), a.real()));
          case WHERE ->
              a.isComplex()
                  ? null
                  : new Value(
                      add(new Apply(operator, a.real(), b.real(), c.real())),
                      add(new Apply(operator, a.real(), im(b), im(c))));
          default -> null;
        });
  }

  boolean isTest(Value value) {
    return stepOf(value) instanceof Apply step && step.operator().isTest();
  }

  boolean isNumber(Value value) {
    return stepOf(value) instanceof Constant;
  }

  private Step stepOf(Value value) {
    return List.copyOf(steps.keySet()).get(value.real());
  }

  Value argument(Value value) {
    return new Value(step(Operator.ATAN2, im(value), value.real()));
  }

  Value imaginaryPart(Value value) {
    return new Value(im(value));
  }

  Value conjugate(Value value) {
    return value.isComplex() ? new Value(value.real(), step(NEGATE, im(value), im(value))) : value;
  }

  private Value multiply(Value a, Value b) {
    return new Value(
        step(SUBTRACT, step(MULTIPLY, a.real(), b.real()), step(MULTIPLY, im(a), im(b))),
        step(ADD, step(MULTIPLY, a.real(), im(b)), step(MULTIPLY, im(a), b.real())));
  }

  private Value divide(Value a, Value b) {
    Value top = multiply(a, conjugate(b));
    int norm = step(ADD, step(MULTIPLY, b.real(), b.real()), step(MULTIPLY, im(b), im(b)));
    return new Value(step(DIVIDE, top.real(), norm), step(DIVIDE, top.imaginary(), norm));
  }

  /** A real value's imaginary part is {@code x - x}: zero, but missing where the value is. */
  private int im(Value value) {
    return value.isComplex() ? value.imaginary() : step(SUBTRACT, value.real(), value.real());
  }

  private int step(Operator operator, int first, int second) {
    return add(new Apply(operator, first, second, second));
  }

  private int add(Step step) {
    return steps.computeIfAbsent(step, added -> steps.size());
  }
}
