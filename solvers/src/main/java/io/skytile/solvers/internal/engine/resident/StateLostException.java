package io.skytile.solvers.internal.engine.resident;

/** Some partition is gone or half changed, so the partitions no longer describe one iteration. */
final class StateLostException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StateLostException(String reason) {
    super(reason);
  }
}
