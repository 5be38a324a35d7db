package io.skytile.solvers.internal.ops.calc;

import static java.util.Map.entry;

import io.skytile.solvers.internal.ops.calc.Algebra.Value;
import io.skytile.solvers.internal.ops.calc.Expression.Input;
import io.skytile.solvers.internal.ops.calc.Expression.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Parses by precedence climbing. Inputs are checked as they are met, so faults have a column. */
final class Parser {
  private static final int MAX_DEPTH = 200;
  private static final int NEGATION = 3;
  private static final int COMPARISON = 4;
  private static final int POWER = 8;
  private static final String MAKE_REAL = "take abs, arg, real or imag of it";

  private record Infix(Operator operator, int precedence) {}

  private static final Map<String, Infix> INFIXES =
      Map.ofEntries(
          entry("or", new Infix(Operator.OR, 1)),
          entry("||", new Infix(Operator.OR, 1)),
          entry("|", new Infix(Operator.OR, 1)),
          entry("and", new Infix(Operator.AND, 2)),
          entry("&&", new Infix(Operator.AND, 2)),
          entry("&", new Infix(Operator.AND, 2)),
          entry("<", new Infix(Operator.LESS, COMPARISON)),
          entry("<=", new Infix(Operator.AT_MOST, COMPARISON)),
          entry(">", new Infix(Operator.GREATER, COMPARISON)),
          entry(">=", new Infix(Operator.AT_LEAST, COMPARISON)),
          entry("==", new Infix(Operator.EQUAL, COMPARISON)),
          entry("!=", new Infix(Operator.UNEQUAL, COMPARISON)),
          entry("<<", new Infix(Operator.SHIFT_LEFT, 5)),
          entry(">>", new Infix(Operator.SHIFT_RIGHT, 5)),
          entry("+", new Infix(Operator.ADD, 6)),
          entry("-", new Infix(Operator.SUBTRACT, 6)),
          entry("*", new Infix(Operator.MULTIPLY, 7)),
          entry("/", new Infix(Operator.DIVIDE, 7)),
          entry("%", new Infix(Operator.MODULO, 7)),
          entry("^", new Infix(Operator.POWER, POWER)),
          entry("**", new Infix(Operator.POWER, POWER)));

  /** numpy's names, where they differ from C's. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "minimum", "min",
          "maximum", "max",
          "arcsin", "asin",
          "arccos", "acos",
          "arctan", "atan",
          "arctan2", "atan2",
          "power", "pow",
          "angle", "arg",
          "ln", "log");

  private static final List<String> COMPOSED = List.of("arg", "real", "imag", "conj", "clip");

  private final Tokens tokens;
  private final List<Input> inputs;
  private final Set<String> warnings = new LinkedHashSet<>();
  private Algebra algebra = new Algebra();
  private int bands = 1;
  private int depth;

  Parser(String text, List<Input> inputs) {
    this.tokens = new Tokens(text);
    this.inputs = inputs;
  }

  /** The expressions between semicolons, in their order. */
  List<Expression> parseAll() {
    List<Expression> all = new ArrayList<>();
    do {
      all.add(parse());
    } while (tokens.skip(";") && !tokens.peek().isEmpty());
    return all;
  }

  /** What is valid in the parsed text, but may not do what its author meant. */
  List<String> warnings() {
    return List.copyOf(warnings);
  }

  Expression parse() {
    algebra = new Algebra();
    bands = 1;
    int start = tokens.position();
    Value result = expression(0);
    if (!tokens.peek().isEmpty() && !tokens.peek().equals(";")) {
      throw tokens.expected("an operator");
    }
    if (result.isComplex()) {
      throw tokens.fault(start, "the result is complex; " + MAKE_REAL);
    }
    return algebra.finish(result, bands);
  }

  private Value expression(int weakest) {
    if (++depth > MAX_DEPTH) {
      throw tokens.fault(tokens.position(), "it nests more than " + MAX_DEPTH + " deep");
    }
    Value left = operand();
    boolean compared = false;
    Infix infix;
    while ((infix = INFIXES.get(tokens.peek())) != null && infix.precedence() >= weakest) {
      int position = tokens.position();
      if (compared && infix.precedence() == COMPARISON) {
        throw tokens.fault(position, "comparisons do not chain; join them with 'and'");
      }
      compared = infix.precedence() == COMPARISON;
      String symbol = tokens.take();
      Value right = expression(Math.min(POWER, infix.precedence() + 1));
      if (symbol.matches("[&|]")
          && (algebra.isNumber(left)
              || algebra.isNumber(right)
              || !(algebra.isTest(left) || algebra.isTest(right)))) {
        warnings.add(
            "'%s' in the expression is logic, and gives 1 or 0. For bits, write %s(x, y)."
                .formatted(symbol, symbol.equals("&") ? "bitand" : "bitor"));
      }
      left = apply(position, infix.operator(), List.of(left, right));
    }
    depth--;
    return left;
  }

  private Value operand() {
    int position = tokens.position();
    if (tokens.skip("-")) {
      return apply(position, Operator.NEGATE, List.of(expression(POWER)));
    } else if (tokens.skip("+")) {
      return expression(POWER);
    } else if (tokens.skip("!") || tokens.skip("~")) {
      return apply(position, Operator.NOT, List.of(expression(POWER)));
    } else if (tokens.skip("not")) {
      return apply(position, Operator.NOT, List.of(expression(NEGATION)));
    } else if (tokens.skip("(")) {
      Value inner = expression(0);
      tokens.require(")");
      return inner;
    } else if (tokens.atNumber()) {
      return algebra.constant(Double.parseDouble(tokens.take()));
    } else if (!tokens.atName()) {
      throw tokens.expected("a number, an input or a function");
    }
    String name = tokens.take().toLowerCase(Locale.ROOT);
    return tokens.peek().equals("(")
        ? call(position, ALIASES.getOrDefault(name, name))
        : variable(position, name);
  }

  private Value variable(int position, String name) {
    if (name.equals("pi") || name.equals("nan")) {
      return algebra.constant(name.equals("pi") ? Math.PI : Double.NaN);
    }
    int index = name.length() == 1 ? name.charAt(0) - 'a' : -1;
    if (index < 0 || index >= inputs.size()) {
      char last = (char) ('a' + inputs.size() - 1);
      String known = last == 'a' ? "the only input is a" : "the inputs are a to " + last;
      throw tokens.fault(position, "'" + name + "' is unknown; " + known);
    }
    Input input = inputs.get(index);
    int band = 0;
    if (tokens.skip("[")) {
      band = tokens.peek().matches("\\d{1,9}") ? Integer.parseInt(tokens.peek()) - 1 : -1;
      if (band < 0 || band >= input.bands()) {
        throw tokens.expected("a band of " + name + " from 1 to " + input.bands());
      }
      tokens.take();
      tokens.require("]");
    } else if (input.bands() > 1) {
      if (bands > 1 && bands != input.bands()) {
        throw tokens.fault(
            position,
            "%s has %d bands where an earlier input has %d; pick one, as in %s[1]"
                .formatted(name, input.bands(), bands, name));
      }
      bands = input.bands();
      band = Sample.EACH_BAND;
    }
    return algebra.sample(index, band, input.complex());
  }

  private Value call(int position, String name) {
    Operator operator =
        Arrays.stream(Operator.values())
            .filter(known -> name.equals(known.function))
            .findFirst()
            .orElse(null);
    if (operator == null && !COMPOSED.contains(name)) {
      throw tokens.fault(position, "'" + name + "' is not a function; use " + functionNames());
    }
    List<Value> arguments = new ArrayList<>();
    tokens.require("(");
    do {
      arguments.add(expression(0));
    } while (tokens.skip(","));
    tokens.require(")");
    while ((operator == Operator.MIN || operator == Operator.MAX) && arguments.size() > 2) {
      arguments.add(apply(position, operator, List.of(arguments.remove(0), arguments.remove(0))));
    }
    int wanted = operator != null ? operator.operands : name.equals("clip") ? 3 : 1;
    if (arguments.size() != wanted) {
      throw tokens.fault(
          position, "%s takes %d argument(s), not %d".formatted(name, wanted, arguments.size()));
    }
    return operator != null
        ? apply(position, operator, arguments)
        : compose(position, name, arguments);
  }

  private Value compose(int position, String name, List<Value> arguments) {
    Value first = arguments.get(0);
    return switch (name) {
      case "arg" -> algebra.argument(first);
      case "real" -> new Value(first.real());
      case "imag" -> algebra.imaginaryPart(first);
      case "conj" -> algebra.conjugate(first);
      default -> {
        Value raised = apply(position, Operator.MAX, arguments.subList(0, 2));
        yield apply(position, Operator.MIN, List.of(raised, arguments.get(2)));
      }
    };
  }

  private Value apply(int position, Operator operator, List<Value> operands) {
    return algebra
        .apply(operator, operands)
        .orElseThrow(() -> tokens.fault(position, "an operand is complex; " + MAKE_REAL));
  }

  private static String functionNames() {
    Stream<String> direct =
        Arrays.stream(Operator.values()).map(known -> known.function).filter(Objects::nonNull);
    return String.join(", ", Stream.concat(direct, COMPOSED.stream()).sorted().toList());
  }
}
