package io.skytile.solvers.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a command reads and writes, as the user typed it.
 *
 * @param inputs its INPUT arguments
 * @param shared further files that it reads, such as a template or a model
 * @param outputs the ledger lies beside the first; with none there is no ledger
 * @param independent whether the outputs can do without some of the inputs
 */
public record RunFiles(
    List<String> inputs,
    List<String> shared,
    List<String> outputs,
    Progress progress,
    boolean independent) {
  /** What a killed run leaves for the next. */
  public enum Progress {
    /** Nothing: the outputs depend on all inputs together, and are made again. */
    NONE,
    /** A checkpoint of the solver's own, which also judges changed settings. */
    CHECKPOINT,
    /** Each finished input, which the job itself keeps in the ledger. */
    EACH_INPUT
  }

  /** Takes null for an output that was not asked for. */
  public static RunFiles of(List<String> inputs, @Nullable String... outputs) {
    return new RunFiles(inputs, List.of(), given(outputs), Progress.NONE, false);
  }

  /** Takes null for a file that was not given. */
  public RunFiles reading(@Nullable String... files) {
    return new RunFiles(inputs, given(files), outputs, progress, independent);
  }

  public RunFiles keeping(Progress kept) {
    return new RunFiles(inputs, shared, outputs, kept, independent);
  }

  /** An output folder gets one result for each input. */
  public RunFiles eachInputIfFolder() {
    return hasFolder() ? keeping(Progress.EACH_INPUT) : this;
  }

  /** For one output to which each input adds its own part. */
  public RunFiles ofIndependentInputs() {
    return new RunFiles(inputs, shared, outputs, progress, true);
  }

  /** Whether a bad input can be left out. */
  public boolean skipsInputs() {
    return independent || progress == Progress.EACH_INPUT || hasFolder();
  }

  boolean hasFolder() {
    return !outputs.isEmpty() && outputs.get(0).endsWith("/");
  }

  private static List<String> given(@Nullable String[] names) {
    return Arrays.stream(names).filter(Objects::nonNull).toList();
  }
}
