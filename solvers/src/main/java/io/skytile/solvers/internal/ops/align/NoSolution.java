package io.skytile.solvers.internal.ops.align;

/** A frame has no solution that can be trusted. The message is the cause, as a phrase. */
final class NoSolution extends Exception {
  private static final long serialVersionUID = 1;

  private final String remedy;

  NoSolution(String cause, String remedy) {
    super(cause);
    this.remedy = remedy;
  }

  static NoSolution tooFew(int stars, int order) {
    return new NoSolution(
        "its %d matched stars cannot fix a solution of order %d".formatted(stars, order),
        order > 1 ? "Lower --distortion." : "Give a reference that shares more stars with it.");
  }

  String remedy() {
    return remedy;
  }
}
