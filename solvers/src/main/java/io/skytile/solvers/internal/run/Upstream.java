package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.RunPolicy;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What reaches a step of a pipeline in the place of its INPUT arguments.
 *
 * @param argument stands for them among its words
 * @param files the stored files that its images are, or are computed from
 * @param chain how they are computed; null if the step reads the files themselves
 * @param settings of the steps before it, each under its step's name
 * @param shared the stamps of the further files that those steps read
 * @param arriving whether the files are one batch of many, so that none may depend on another
 */
public record Upstream(
    String argument,
    List<InputFile> files,
    @Nullable Chain chain,
    Map<String, String> settings,
    String shared,
    boolean arriving) {
  private static final String OF_A_STEP = "step ";

  public static Upstream of(String argument, List<InputFile> files) {
    return new Upstream(argument, files, null, Map.of(), "", false);
  }

  /** Some files that have arrived in a folder. */
  public static Upstream batch(String folder, List<InputFile> files) {
    return new Upstream(folder, files, null, Map.of(), "", true);
  }

  /** The images that a step's job would write. */
  public static Upstream after(String step, String argument, ImageJob job) {
    Chain chain = job.plan().chain();
    RunPolicy policy = job.sink().ledger().policy();
    return new Upstream(
        argument,
        chain.inputs().firsts(),
        chain.handedOn(),
        named(step, policy.settings()),
        policy.shared(),
        false);
  }

  /** Settings with the name of their step in front, unless they have one. */
  public static Map<String, String> named(String step, Map<String, String> settings) {
    Map<String, String> named = new TreeMap<>();
    settings.forEach(
        (key, value) -> named.put(key.startsWith(OF_A_STEP) ? key : step + ": " + key, value));
    return named;
  }
}
