package io.skytile.solvers.internal.run;

import java.util.Map;
import java.util.TreeMap;

/**
 * All that changes a run's results, besides its inputs. {@code --resume} goes on only with equal
 * ones.
 *
 * @param options those that are not at their defaults, by the names that a refusal shows
 */
public record ResultSettings(String command, Map<String, String> options) {
  /** As the ledger stores them. */
  public Map<String, String> byName() {
    Map<String, String> all = new TreeMap<>(options);
    all.put("the command", command);
    return all;
  }
}
