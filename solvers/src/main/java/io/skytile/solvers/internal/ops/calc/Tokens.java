package io.skytile.solvers.internal.ops.calc;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Steps through an expression's numbers, names and symbols. */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "[\\s\\h]*+(?<token>(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)"
              + "|(?<name>[A-Za-z_]\\w*)|\\*\\*|<<|>>|[<>=!]=|&&|\\|\\||.|\\z)",
          Pattern.DOTALL);

  private final String text;
  private final Matcher matcher;

  Tokens(String text) {
    this.text = text;
    matcher = TOKEN.matcher(text);
    matcher.lookingAt();
  }

  /** The current token; empty at the end. */
  String peek() {
    return matcher.group("token");
  }

  int position() {
    return matcher.start("token");
  }

  boolean atNumber() {
    return matcher.group("number") != null;
  }

  boolean atName() {
    return matcher.group("name") != null;
  }

  String take() {
    String token = peek();
    matcher.region(matcher.end(), text.length()).lookingAt();
    return token;
  }

  boolean skip(String token) {
    boolean found = peek().equals(token);
    if (found) {
      take();
    }
    return found;
  }

  void require(String token) {
    if (!skip(token)) {
      throw expected("'" + token + "'");
    }
  }

  ExpressionException expected(String what) {
    String found = peek().isEmpty() ? "the end" : "'" + peek() + "'";
    return fault(position(), "expected " + what + " but found " + found);
  }

  ExpressionException fault(int position, String problem) {
    return new ExpressionException(text, position, problem);
  }
}
