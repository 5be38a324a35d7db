package io.skytile.solvers.internal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A temporary file of floats. On Unix it has no name, so a kill leaves nothing. */
public final class FloatFile implements Closeable {
  private static final int BUFFER_FLOATS = 1 << 16;
  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(
          () ->
              ByteBuffer.allocateDirect(BUFFER_FLOATS * Float.BYTES)
                  .order(ByteOrder.nativeOrder()));

  private final FileChannel channel;
  private final String name;

  /** Takes how a message is to name the file. */
  public FloatFile(Path file, String name) throws IOException {
    this.channel = FileChannel.open(file, CREATE, READ, WRITE, DELETE_ON_CLOSE);
    this.name = name;
  }

  /** Writes {@code count} values, the first of them as float number {@code at} of the file. */
  public void write(long at, float[] values, int count) throws IOException {
    ByteBuffer buffer = BUFFER.get();
    for (int done = 0; done < count; done += BUFFER_FLOATS) {
      int floats = Math.min(BUFFER_FLOATS, count - done);
      buffer.clear().limit(floats * Float.BYTES).asFloatBuffer().put(values, done, floats);
      while (buffer.hasRemaining()) {
        channel.write(buffer, (at + done) * Float.BYTES + buffer.position());
      }
    }
  }

  /** Fills the start of {@code out}. */
  public void read(long at, float[] out, int count) throws IOException {
    ByteBuffer buffer = BUFFER.get();
    for (int done = 0; done < count; done += BUFFER_FLOATS) {
      int floats = Math.min(BUFFER_FLOATS, count - done);
      buffer.clear().limit(floats * Float.BYTES);
      while (buffer.hasRemaining()) {
        if (channel.read(buffer, (at + done) * Float.BYTES + buffer.position()) < 0) {
          throw new EOFException(name + " was cut short");
        }
      }
      buffer.flip().asFloatBuffer().get(out, done, floats);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
