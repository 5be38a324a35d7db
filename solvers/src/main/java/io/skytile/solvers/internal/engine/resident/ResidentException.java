package io.skytile.solvers.internal.engine.resident;

import java.io.IOException;

/** A run that cannot go on. The message is one line with the cause and the remedy. */
final class ResidentException extends IOException {
  private static final long serialVersionUID = 1;

  ResidentException(String message) {
    super(message);
  }
}
