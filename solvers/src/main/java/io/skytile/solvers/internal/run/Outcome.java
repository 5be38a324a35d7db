package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.store.OutputException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a finished job has to say.
 *
 * @param summary the result in a line or a few, for standard output
 * @param warnings for standard error, without repeats
 * @param figures the job's own report keys, with values that Jackson can write
 * @param frames the images of a catalogue, in its order; none for other results
 */
public record Outcome(
    String summary,
    List<String> warnings,
    List<Skipped> skipped,
    Map<String, Object> figures,
    List<Frame> frames) {
  /** An image, and how many rows it gave. */
  public record Frame(String file, int hdu, long sources, FrameQuality quality) {
    public Frame(String file, int hdu, long sources) {
      this(file, hdu, sources, FrameQuality.UNKNOWN);
    }
  }

  /**
   * An input that was left out.
   *
   * @param message the whole line for the user: file, cause and remedy
   */
  public record Skipped(String file, String cause, String remedy, String message)
      implements Serializable {
    public static Skipped of(BadInputException fault) {
      return new Skipped(
          fault.file(),
          fault.reason(),
          fault.remedy(),
          String.valueOf(OutputException.shown(fault).getMessage()));
    }
  }

  public Outcome(
      String summary, List<String> warnings, List<Skipped> skipped, Map<String, Object> figures) {
    this(summary, warnings, skipped, figures, List.of());
  }

  public static Outcome of(String summary, List<String> warnings) {
    return new Outcome(summary, warnings, List.of(), Map.of());
  }

  /** With more to say at the end of the summary, and more keys. */
  public Outcome with(String moreSummary, Map<String, Object> moreFigures) {
    Map<String, Object> all = new HashMap<>(figures);
    all.putAll(moreFigures);
    return new Outcome(summary + moreSummary, warnings, skipped, all, frames);
  }

  /** With warnings that come before its own. */
  public Outcome withEarlierWarnings(List<String> earlier) {
    return new Outcome(
        summary,
        Stream.concat(earlier.stream(), warnings.stream()).toList(),
        skipped,
        figures,
        frames);
  }
}
