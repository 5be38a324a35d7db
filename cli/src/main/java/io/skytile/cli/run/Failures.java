package io.skytile.cli.run;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Finds the one line to show for a failure, under the wrappers that Spark puts around it. */
public final class Failures {
  private static final int LEAST_ADVISED_GB = 4;

  private Failures() {}

  public static String describe(Throwable failure) {
    List<Throwable> chain = ExceptionUtils.getThrowableList(failure);
    for (Throwable link : chain) {
      if (isLackOfMemory(link)) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return ("Out of memory in a heap of %d MB. Raise it (SKYTILE_OPTS=-Xmx%dg, or spark.executor.memory"
                + " on a cluster). For large images, a smaller --tile or fewer --threads may do.")
            .formatted(megabytes, Math.max(LEAST_ADVISED_GB, megabytes / 256));
      }
      if (link instanceof InvalidPathException name) {
        return "The name " + name.getInput() + " is not valid in this locale. Set LC_ALL=C.UTF-8.";
      }
      Optional<String> missingClass = SiteClasses.explain(link);
      if (missingClass.isPresent()) {
        return missingClass.get();
      }
      boolean ours = link.getClass().getName().startsWith("io.skytile.");
      if (link instanceof BadInputException || (ours && link instanceof IOException)) {
        return firstLine(link);
      }
    }
    for (Throwable link : chain) {
      if (link instanceof IOException) {
        return firstLine(link);
      }
    }
    Throwable root = chain.get(chain.size() - 1);
    return "%s: %s (--verbose shows where)"
        .formatted(root.getClass().getSimpleName(), firstLine(root));
  }

  /** Spark drops a result that does not fit its heap, and tells only of the loss. */
  private static boolean isLackOfMemory(Throwable failure) {
    return failure instanceof OutOfMemoryError
        || (failure.getClass().getName().endsWith(".SparkException")
            && String.valueOf(failure.getMessage())
                .matches("(?s).*(TaskResultLost|OutOfMemoryError).*"));
  }

  /** When no input was good, the other inputs' faults ride on the first. */
  public static List<String> otherBadInputs(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .flatMap(link -> Arrays.stream(link.getSuppressed()))
        .filter(BadInputException.class::isInstance)
        .map(Failures::firstLine)
        .distinct()
        .toList();
  }

  private static String firstLine(Throwable failure) {
    String message = failure.getMessage();
    return message == null ? failure.toString() : message.lines().findFirst().orElse("");
  }
}
