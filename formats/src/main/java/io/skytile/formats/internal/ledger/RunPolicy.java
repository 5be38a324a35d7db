package io.skytile.formats.internal.ledger;

import io.skytile.formats.BadInputException;
import java.util.Map;
import java.util.function.Consumer;

/**
 * How a run over many inputs treats bad ones, and what it takes from earlier runs.
 *
 * @param strict whether a bad input ends the run, rather than being skipped
 * @param settings all that changes the results, by names that users know
 * @param shared the stamps of files that every result depends on, such as a template
 * @param onSkip told of each input that is skipped, as it happens
 */
public record RunPolicy(
    boolean strict,
    Mode mode,
    Map<String, String> settings,
    String shared,
    Consumer<BadInputException> onSkip) {
  /** What becomes of a ledger that is there. */
  public enum Mode {
    /** None is read or kept, and the output is not locked. */
    PLAIN,
    /** It is replaced. */
    FRESH,
    /** It is continued; other settings are refused. */
    RESUME,
    /** It is continued if it has the same settings, and else replaced. */
    RESUME_IF_SAME
  }

  /** With no ledger and no lock. */
  public static RunPolicy plain(boolean strict) {
    return new RunPolicy(strict, Mode.PLAIN, Map.of(), "", fault -> {});
  }

  /** The same in another mode. */
  public RunPolicy in(Mode other) {
    return new RunPolicy(strict, other, settings, shared, onSkip);
  }
}
