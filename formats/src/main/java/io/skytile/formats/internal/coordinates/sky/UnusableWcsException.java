package io.skytile.formats.internal.coordinates.sky;

/** A header whose positions could be wrong if it were followed. */
final class UnusableWcsException extends Exception {
  private static final long serialVersionUID = 1;

  /** Takes a phrase that is the same for all headers with this fault, so warnings can merge. */
  UnusableWcsException(String reason) {
    super(reason, null, false, false);
  }

  static UnusableWcsException unsupported(String feature) {
    return new UnusableWcsException(feature + " is not supported");
  }
}
