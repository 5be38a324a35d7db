package io.skytile.solvers.internal.ops.stack;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Holds one tile of every frame, and hands it back in slices across the frames. A tile that memory
 * cannot hold goes through a temporary file. Smaller tiles would do too, but each costs opening and
 * decoding every frame again, which would make time grow with the square of their number.
 */
final class FrameStore implements Closeable {
  private final float[][] slices;
  private final @Nullable FileChannel file;
  private final float[] staged;
  private final ByteBuffer bytes;

  /** Makes room for {@code samples} of each frame, with at most {@code memorySamples} in all. */
  FrameStore(int frames, int samples, int memorySamples) throws IOException {
    int slice = Math.min(samples, Math.max(1, memorySamples / frames));
    boolean spills = slice < samples;
    slices = new float[frames][slice];
    staged = new float[spills ? samples : 0];
    bytes = ByteBuffer.allocate(spills ? slice * Float.BYTES : 0).order(ByteOrder.nativeOrder());
    file =
        spills
            ? FileChannel.open(
                Files.createTempFile("skytile-stack", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)
            : null;
  }

  /** The array to fill with a frame's samples before {@link #put}. */
  float[] buffer(int frame) {
    return file == null ? slices[frame] : staged;
  }

  void put(int frame, int count) throws IOException {
    for (int from = 0; file != null && from < count; from += sliceLength()) {
      int length = Math.min(sliceLength(), count - from);
      bytes.clear().limit(length * Float.BYTES).asFloatBuffer().put(staged, from, length);
      while (bytes.hasRemaining()) {
        try {
          file.write(bytes, position(frame, from) + bytes.position());
        } catch (IOException full) {
          throw new IOException(
              "Cannot write to %s: %s. Free some space there, or give a smaller --tile."
                  .formatted(System.getProperty("java.io.tmpdir"), full.getMessage()),
              full);
        }
      }
    }
  }

  int sliceLength() {
    return slices[0].length;
  }

  /** Every frame's samples from a multiple of {@link #sliceLength} on. */
  float[][] slice(int from, int count) throws IOException {
    for (int frame = 0; file != null && frame < slices.length; frame++) {
      bytes.clear().limit(count * Float.BYTES);
      while (bytes.hasRemaining()) {
        if (file.read(bytes, position(frame, from) + bytes.position()) < 0) {
          throw new EOFException("The stack's temporary file was cut short");
        }
      }
      bytes.flip().asFloatBuffer().get(slices[frame], 0, count);
    }
    return slices;
  }

  private long position(int frame, int from) {
    return ((long) frame * staged.length + from) * Float.BYTES;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
