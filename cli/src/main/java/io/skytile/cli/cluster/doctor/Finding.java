package io.skytile.cli.cluster.doctor;

import java.io.Serializable;

/**
 * The result of one check.
 *
 * @param text what was found and, unless all is well, what to change
 */
record Finding(Level level, String subject, String text) implements Serializable {
  /** A warning costs speed or comfort; with a problem, some jobs fail. */
  enum Level {
    OK,
    WARNING,
    PROBLEM
  }

  static Finding ok(String subject, String text) {
    return new Finding(Level.OK, subject, text);
  }

  static Finding warning(String subject, String text) {
    return new Finding(Level.WARNING, subject, text);
  }

  static Finding problem(String subject, String text) {
    return new Finding(Level.PROBLEM, subject, text);
  }
}
