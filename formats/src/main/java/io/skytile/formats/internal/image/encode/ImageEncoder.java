package io.skytile.formats.internal.image.encode;

import io.skytile.tiling.internal.grid.RowLayout;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One format's way of storing one image. The file is a head, the bytes of all runs from top to
 * bottom, and a tail. With several planes, all runs' bytes of a plane precede the next plane's.
 */
public interface ImageEncoder extends Serializable {
  /** The rows that are encoded as a unit; must divide {@link ImageSpec#rowMultiple}. */
  default int stripRows() {
    return 1;
  }

  /**
   * Where the rows will lie, if that does not depend on their values; its offset is the head's
   * length. Null for a compressed image, which has one plane.
   */
  @Nullable RowLayout fixedLayout();

  /** Starts a run of rows, in a task. */
  RunEncoder open(int firstRow, int rows) throws IOException;

  /** What surrounds the runs, which are given in order and cover the image. */
  Envelope envelope(List<EncodedRun> runs) throws IOException;

  /** Encodes the strips of one run, from top to bottom. */
  interface RunEncoder extends AutoCloseable {
    /**
     * Encodes {@link #stripRows} rows, or fewer at the image's end.
     *
     * @param samples stored little-endian samples, band after band and row after row, from the
     *     start of the array; the encoder may change them
     */
    void encode(int firstRow, int rows, byte[] samples, Sink sink) throws IOException;

    /** Writes what is pending, and returns what the envelope needs, such as strips' lengths. */
    default long[] finish(Sink sink) throws IOException {
      return new long[0];
    }

    /** Frees native memory, also after a failure. */
    @Override
    default void close() {}
  }

  /** Takes a run's bytes. It buffers, so small writes are cheap. */
  interface Sink {
    /** Appends to a plane, which is 0 unless the fixed layout has several. */
    void write(int plane, byte[] bytes, int offset, int length) throws IOException;
  }

  /**
   * A run as it was written.
   *
   * @param bytes its length in all planes
   * @param index what {@link RunEncoder#finish} returned
   */
  record EncodedRun(int firstRow, int rows, long bytes, long[] index) implements Serializable {}

  /**
   * The bytes before and after the runs.
   *
   * @param sidecars the content of files beside the image, by their names
   */
  record Envelope(byte[] head, byte[] tail, Map<String, byte[]> sidecars) {
    public Envelope(byte[] head, byte[] tail) {
      this(head, tail, Map.of());
    }
  }
}
