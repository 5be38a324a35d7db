package io.skytile.formats;

import java.io.IOException;

/**
 * An input that no retry will mend: missing, truncated, corrupt or of an unsupported kind. The
 * message is one line with the file, the cause and the remedy.
 */
public final class BadInputException extends IOException {
  private static final long serialVersionUID = 1;

  private final String file;
  private final String reason;
  private final String remedy;

  /** Takes the cause as a phrase, and the remedy as a sentence. */
  public BadInputException(String file, String reason, String remedy) {
    super(
        "Cannot read "
            + file.replace("\n", "\\n").replace("\r", "\\r")
            + ": "
            + reason
            + ". "
            + remedy);
    this.file = file;
    this.reason = reason;
    this.remedy = remedy;
  }

  public String file() {
    return file;
  }

  public String reason() {
    return reason;
  }

  /** What to do about it, as a sentence. */
  public String remedy() {
    return remedy;
  }
}
