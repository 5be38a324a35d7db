package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.Outcome.Skipped;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** What became of some inputs: where their rows lie, which were bad, and what to warn of. */
final class Harvest implements Serializable {
  private static final long serialVersionUID = 1;

  /** The rows of one image. */
  record Frame(int input, int hdu, List<Chunk> chunks) implements Serializable {}

  private record Count(String firstFile, int images) implements Serializable {
    Count plus(Count other) {
      return new Count(
          firstFile.compareTo(other.firstFile) <= 0 ? firstFile : other.firstFile,
          images + other.images);
    }
  }

  private final List<Frame> frames = new ArrayList<>();
  private final SortedMap<Integer, BadInputException> bad = new TreeMap<>();
  private final Set<String> notes = new TreeSet<>();
  private final Map<String, Count> withoutWcs = new TreeMap<>();

  void add(Frame frame) {
    frames.add(frame);
  }

  void skip(int input, BadInputException cause) {
    bad.putIfAbsent(input, cause);
  }

  void note(List<String> more) {
    notes.addAll(more);
  }

  void noteNoWcs(String file, String reason) {
    withoutWcs.merge(reason, new Count(file, 1), Count::plus);
  }

  void addAll(Harvest other) {
    frames.addAll(other.frames);
    other.bad.forEach(this::skip);
    notes.addAll(other.notes);
    other.withoutWcs.forEach((reason, count) -> withoutWcs.merge(reason, count, Count::plus));
  }

  /** In catalogue order. A bad file gives no row, even from its good images. */
  List<Frame> frames() {
    return frames.stream()
        .filter(frame -> !bad.containsKey(frame.input()))
        .sorted(Comparator.comparingInt(Frame::input).thenComparingInt(Frame::hdu))
        .toList();
  }

  List<BadInputException> failures() {
    return List.copyOf(bad.values());
  }

  List<Skipped> skipped() {
    return bad.values().stream()
        .map(cause -> new Skipped(cause.file(), cause.reason(), String.valueOf(cause.getMessage())))
        .toList();
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(notes);
    withoutWcs.forEach(
        (reason, count) ->
            warnings.add(
                "ALPHA_J2000 and DELTA_J2000 are empty for "
                    + count.firstFile()
                    + (count.images() == 1 ? "" : " and " + (count.images() - 1) + " more")
                    + ": "
                    + reason
                    + "."));
    return warnings;
  }
}
