package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.table.TableParts.Chunk;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What one input gave.
 *
 * @param frames its rows in a table
 * @param files its files in an output folder
 * @param notes warnings for the user
 * @param details what else the command wants to remember
 * @param pieces HDUs that wait in the scratch folder to be joined; a finished input has none
 */
public record InputResult(
    List<Rows> frames,
    List<Stored> files,
    List<String> notes,
    List<String> details,
    List<String> pieces)
    implements Serializable {
  public static final InputResult NOTHING =
      new InputResult(List.of(), List.of(), List.of(), List.of());

  /** The rows of one image, or of one region of it. */
  public record Rows(int index, List<Chunk> chunks) implements Serializable {}

  /**
   * A finished file.
   *
   * @param name its path below the output folder
   * @param modified milliseconds since 1970, or {@link #ANY_TIME}
   */
  public record Stored(String name, long size, long modified) implements Serializable {
    public static final long ANY_TIME = -1;

    boolean is(FileEntry file) {
      return file.length() == size && (modified == ANY_TIME || file.modifiedMillis() == modified);
    }
  }

  public InputResult {
    frames = List.copyOf(frames);
    files = List.copyOf(files);
    notes = List.copyOf(notes);
    details = List.copyOf(details);
    pieces = List.copyOf(pieces);
  }

  public InputResult(
      List<Rows> frames, List<Stored> files, List<String> notes, List<String> details) {
    this(frames, files, notes, details, List.of());
  }

  /** The same with its rows in other places. */
  public InputResult moved(UnaryOperator<Chunk> move) {
    return new InputResult(
        frames.stream()
            .map(rows -> new Rows(rows.index(), rows.chunks().stream().map(move).toList()))
            .toList(),
        files,
        notes,
        details);
  }

  public List<Chunk> chunks() {
    return frames.stream().flatMap(rows -> rows.chunks().stream()).toList();
  }

  /** What the images or regions of one input gave, in their order, with further warnings. */
  public static InputResult joined(List<InputResult> parts, List<String> warnings) {
    return new InputResult(
        parts.stream().flatMap(part -> part.frames.stream()).toList(),
        parts.stream().flatMap(part -> part.files.stream()).toList(),
        Stream.concat(parts.stream().flatMap(part -> part.notes.stream()), warnings.stream())
            .distinct()
            .toList(),
        parts.stream().flatMap(part -> part.details.stream()).toList(),
        parts.stream().flatMap(part -> part.pieces.stream()).toList());
  }
}
