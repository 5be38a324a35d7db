package io.skytile.solvers.internal.linalg;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;

/** Tells the driver whether any task, on whatever host, had to do without OpenBLAS. */
public final class AlgebraMeter {
  /** The report's key for {@link #figure}. */
  public static final String KEY = "algebra";

  private final Set<String> causes = new CopyOnWriteArraySet<>();

  /** Hears of the tasks that end from now on. */
  public AlgebraMeter(TaskEngine engine) {
    engine.listen(task -> causes.addAll(task.fallbacks()));
  }

  /** Call in a task, for the algebra that it is to use. */
  public static Algebra noteTask() {
    Algebra.fallbackCause().ifPresent(TaskScope::noteFallback);
    return Algebra.get();
  }

  /** "openblas", or "java" if the driver or any task fell back. */
  public String figure() {
    return warnings().isEmpty() ? "openblas" : "java";
  }

  public List<String> warnings() {
    return Stream.concat(Algebra.fallbackCause().stream(), causes.stream())
        .distinct()
        .map(cause -> "Matrix products ran in Java, which is slower (" + cause + ").")
        .toList();
  }
}
