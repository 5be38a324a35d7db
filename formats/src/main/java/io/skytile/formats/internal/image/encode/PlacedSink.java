package io.skytile.formats.internal.image.encode;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.RowLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** Writes each plane of a run at its own position in a local file. */
public final class PlacedSink implements RunSink {
  /** Small enough to stay in the cache between the encoder and the kernel. */
  private static final int PLANE_BUFFER_BYTES = 1 << 18;

  private static final int ALL_BUFFERS_BYTES = 1 << 24;

  private final FileChannel channel;
  private final long[] positions;
  private final int[] filled;
  private final int capacity;
  private final byte[] buffers;

  public PlacedSink(FileChannel channel, List<ByteRange> planes) {
    this.channel = channel;
    this.positions = planes.stream().mapToLong(ByteRange::offset).toArray();
    this.filled = new int[planes.size()];
    int most = Math.min(PLANE_BUFFER_BYTES, ALL_BUFFERS_BYTES / planes.size());
    this.capacity = (int) Math.min(most, planes.get(0).length());
    this.buffers = new byte[capacity * planes.size()];
  }

  public static PlacedSink inPlace(Path file, RowLayout layout, Window run) throws IOException {
    return new PlacedSink(
        FileChannel.open(file, CREATE, WRITE), layout.ranges(run.y(), run.height()));
  }

  /** Writes the head and tail of an image that starts at {@code offset}, and returns its length. */
  public static long surround(
      FileChannel channel, long offset, ImageEncoder.Envelope envelope, long runBytes)
      throws IOException {
    byte[] head = envelope.head();
    byte[] tail = envelope.tail();
    writeAt(channel, offset, head, 0, head.length);
    writeAt(channel, offset + head.length + runBytes, tail, 0, tail.length);
    return head.length + runBytes + tail.length;
  }

  private static void writeAt(
      FileChannel channel, long position, byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      // The JDK copies each write into a native buffer of its size, and keeps that.
      int chunk = Math.min(length - done, PLANE_BUFFER_BYTES);
      done += channel.write(ByteBuffer.wrap(bytes, offset + done, chunk), position + done);
    }
  }

  @Override
  public void write(int plane, byte[] bytes, int offset, int length) throws IOException {
    if (length > capacity - filled[plane]) {
      flush(plane);
    }
    if (length >= capacity) {
      writeAt(channel, positions[plane], bytes, offset, length);
      positions[plane] += length;
    } else {
      System.arraycopy(bytes, offset, buffers, plane * capacity + filled[plane], length);
      filled[plane] += length;
    }
  }

  private void flush(int plane) throws IOException {
    writeAt(channel, positions[plane], buffers, plane * capacity, filled[plane]);
    positions[plane] += filled[plane];
    filled[plane] = 0;
  }

  @Override
  public List<String> finish() throws IOException {
    for (int plane = 0; plane < filled.length; plane++) {
      flush(plane);
    }
    return List.of();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
