package io.skytile.yarn.internal;

import java.io.IOException;

/** The cluster cannot run a job. The message is one line with the cause and the remedy. */
public final class ClusterException extends IOException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message) {
    super(message);
  }

  public ClusterException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Hadoop's messages often go on with a stack trace. */
  public static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
