package io.skytile.formats.internal.store;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.apache.hadoop.security.AccessControlException;

/** An output that cannot be written. The message is one line with the file, cause and remedy. */
public final class OutputException extends IOException {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final String remedy;

  /** Takes the cause as a phrase, and the remedy as a sentence. */
  public OutputException(String file, String reason, String remedy) {
    super(
        "Cannot write "
            + file.replace("\n", "\\n").replace("\r", "\\r")
            + ": "
            + reason
            + ". "
            + remedy);
    this.reason = reason;
    this.remedy = remedy;
  }

  /** Takes who holds the lock, or nothing if that is not known. */
  static OutputException locked(String file, String holder) {
    return new OutputException(
        file,
        "another run" + (holder.isBlank() ? "" : " (" + holder.strip() + ")") + " is writing it",
        "Wait for that run, or end it.");
  }

  static OutputException lockLost(String file) {
    return new OutputException(
        file, "another run took its lock, or removed it", "Wait for that run, and run again.");
  }

  /** This refusal as the grounds for skipping the input that the output was to be made of. */
  public BadInputException forInput(String input) {
    BadInputException skip = new BadInputException(input, reason, remedy);
    skip.initCause(this);
    return skip;
  }

  /** Words a file system's failure, which names a staging file, for the output that users know. */
  public static OutputException of(String file, IOException failure) {
    if (failure instanceof OutputException worded) {
      return worded;
    }
    OutputException worded =
        failure instanceof AccessDeniedException || failure instanceof AccessControlException
            ? new OutputException(file, "permission denied", "Choose a folder you may write to.")
            : new OutputException(
                file,
                reason(failure),
                "Check the folder, its free space and its quota; --resume then goes on.");
    worded.initCause(failure);
    return worded;
  }

  private static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "its folder is gone, cannot be made, or is not shared by all hosts";
    }
    String message =
        failure instanceof FileSystemException local ? local.getReason() : failure.getMessage();
    return message == null || message.isBlank()
        ? failure.getClass().getSimpleName()
        : message.strip().lines().findFirst().orElseThrow();
  }

  /** What to tell the user of a skip: a fault of the input, or a type that the output refused. */
  public static IOException shown(BadInputException cause) {
    return cause.getCause() instanceof OutputException refusal ? refusal : cause;
  }
}
