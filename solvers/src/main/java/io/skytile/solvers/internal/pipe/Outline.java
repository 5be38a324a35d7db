package io.skytile.solvers.internal.pipe;

import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.solvers.internal.run.ResultSettings;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.run.Upstream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** What the steps of a pipeline read and write, as far as their options tell. */
public record Outline(List<Step> steps, List<Step.Bound> bound) {
  /** Stands for the images between two steps. */
  private static final String BETWEEN = ".between/";

  /** Reads the options of every step, and no file. */
  public static Outline of(List<Step> steps) throws IOException {
    List<Step.Bound> bound = new ArrayList<>();
    for (Step step : steps) {
      boolean hidden = step.output().isEmpty() && bound.size() < steps.size() - 1;
      bound.add(
          step.bind(
              bound.isEmpty() ? null : BETWEEN,
              hidden ? BETWEEN + (step.role().givesOne() ? "image.fits" : "") : null,
              true));
    }
    return new Outline(steps, bound);
  }

  private static List<String> outputs(Step.Bound step) {
    return step.files().outputs().stream().filter(output -> !output.startsWith(BETWEEN)).toList();
  }

  List<String> outputs() {
    return bound.stream().flatMap(step -> outputs(step).stream()).toList();
  }

  /** The output beside which the pipeline keeps its own files. */
  public String home() {
    List<String> outputs = outputs();
    return outputs.isEmpty() ? "skytile" : outputs.get(outputs.size() - 1);
  }

  /**
   * Hidden copies are removed at the end, and their ledgers with them. A pipeline that has some
   * keeps a ledger of the whole, which knows when nothing is left to do.
   */
  public RunFiles files() {
    List<String> inputs = bound.get(0).files().inputs();
    boolean hides =
        IntStream.range(1, steps.size())
            .anyMatch(
                next ->
                    steps.get(next - 1).output().isEmpty()
                        && !Stage.joins(steps.get(next - 1), steps.get(next)));
    if (!hides) {
      return RunFiles.of(inputs).ofIndependentInputs();
    }
    List<String> outputs = new ArrayList<>(outputs());
    List<String> shared =
        bound.stream()
            .flatMap(step -> step.files().shared().stream())
            .filter(file -> !outputs.contains(file))
            .toList();
    outputs.add(0, home().replaceFirst("/+$", "") + ".steps/");
    return new RunFiles(inputs, shared, outputs, RunFiles.Progress.NONE, true);
  }

  /** Those of every step. */
  public ResultSettings settings() {
    Map<String, String> all = new TreeMap<>();
    for (int step = 0; step < steps.size(); step++) {
      all.putAll(Upstream.named(steps.get(step).name(), bound.get(step).settings().byName()));
    }
    return new ResultSettings(Pipeline.COMMAND, all);
  }

  void requireDistinctOutputs(Configuration conf) throws IOException {
    Map<Path, String> writers = new HashMap<>();
    for (int step = 0; step < steps.size(); step++) {
      String name = steps.get(step).name();
      for (String output : outputs(bound.get(step))) {
        String other = writers.putIfAbsent(Locations.resolve(output, conf), name);
        if (other != null && !other.equals(name)) {
          throw new OutputException(
              output,
              "both " + other + " and " + name + " would write it",
              "Give each its own name.");
        }
      }
    }
  }
}
