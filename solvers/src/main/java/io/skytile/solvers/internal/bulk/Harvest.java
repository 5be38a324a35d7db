package io.skytile.solvers.internal.bulk;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.TaskMeter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** What a task made of some inputs: where their rows lie, which were bad, and what to warn of. */
public final class Harvest implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * The rows of one image, or of one region of it.
   *
   * @param index orders an input's frames in the table
   */
  public record Frame(int input, int index, List<Chunk> chunks) implements Serializable {}

  private static final class Share implements Serializable {
    private static final long serialVersionUID = 1;

    final List<Frame> frames = new ArrayList<>();
    final Set<String> notes = new LinkedHashSet<>();
    final List<String> details = new ArrayList<>();
  }

  private final Map<Integer, Share> shares = new HashMap<>();
  private final SortedMap<Integer, BadInputException> bad = new TreeMap<>();

  public void add(Frame frame) {
    share(frame.input()).frames.add(frame);
  }

  /** A bad file gives no row, even from its good images. */
  public void skip(int input, BadInputException cause) {
    TaskMeter.noteSkipped(cause);
    bad.putIfAbsent(input, cause);
  }

  public void note(int input, List<String> warnings) {
    share(input).notes.addAll(warnings);
  }

  /** Keeps a fact in the ledger, for the job's outcome in this run and in later ones. */
  public void remember(int input, String detail) {
    share(input).details.add(detail);
  }

  Map<Integer, BadInputException> faults() {
    return bad;
  }

  /** Takes the other's rows and notes. */
  void addAll(Harvest other) {
    other.shares.forEach(
        (input, share) -> {
          share(input).frames.addAll(share.frames);
          share(input).notes.addAll(share.notes);
          share(input).details.addAll(share.details);
        });
  }

  /** Removes all that an input gave. */
  InputResult take(int input) {
    Share share = Objects.requireNonNullElseGet(shares.remove(input), Share::new);
    List<InputResult.Rows> frames =
        share.frames.stream()
            .sorted(Comparator.comparingInt(Frame::index))
            .map(frame -> new InputResult.Rows(frame.index(), frame.chunks()))
            .toList();
    return new InputResult(frames, List.of(), List.copyOf(share.notes), share.details);
  }

  private Share share(int input) {
    return shares.computeIfAbsent(input, first -> new Share());
  }
}
