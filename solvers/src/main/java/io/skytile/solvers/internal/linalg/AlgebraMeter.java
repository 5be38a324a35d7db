package io.skytile.solvers.internal.linalg;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;

/** Tells the driver whether any task, on whatever host, had to do without OpenBLAS. */
public final class AlgebraMeter implements Serializable {
  /** The report's key for {@link #figure}. */
  public static final String KEY = "algebra";

  private static final long serialVersionUID = 1;

  private final CollectionAccumulator<String> causes;

  public AlgebraMeter(JavaSparkContext spark) {
    causes = spark.sc().collectionAccumulator();
  }

  /** Call in a task, for the algebra that it is to use. */
  public Algebra noteTask() {
    Algebra.fallbackCause().ifPresent(causes::add);
    return Algebra.get();
  }

  /** "openblas", or "java" if the driver or any task fell back. */
  public String figure() {
    return warnings().isEmpty() ? "openblas" : "java";
  }

  public List<String> warnings() {
    return Stream.concat(Algebra.fallbackCause().stream(), causes.value().stream())
        .distinct()
        .map(cause -> "Matrix products ran in Java, which is slower (" + cause + ").")
        .toList();
  }
}
