package io.skytile.solvers.internal.resident;

/** Some bundle is gone or half changed, so the bundles no longer describe one iteration. */
final class StateLostException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StateLostException(String reason) {
    super(reason);
  }
}
