package io.skytile.solvers.internal.ops.stack;

import io.skytile.solvers.internal.FloatFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * Holds one tile of every frame, and hands it back in slices across the frames. A tile that memory
 * cannot hold goes through a temporary file. Smaller tiles would do too, but each costs opening and
 * decoding every frame again, which would make time grow with the square of their number.
 */
public final class FrameStore implements Closeable {
  private final float[][] slices;
  private final @Nullable FloatFile file;
  private final float[] staged;

  /** Makes room for {@code samples} of each frame, with at most {@code memorySamples} in all. */
  public FrameStore(int frames, int samples, int memorySamples) throws IOException {
    int slice = Math.min(samples, Math.max(1, memorySamples / frames));
    boolean spills = slice < samples;
    slices = new float[frames][slice];
    staged = new float[spills ? samples : 0];
    file =
        spills
            ? new FloatFile(
                Files.createTempFile("skytile-stack", null), "The stack's temporary file")
            : null;
  }

  /** The array to fill with a frame's samples before {@link #put}. */
  public float[] buffer(int frame) {
    return file == null ? slices[frame] : staged;
  }

  public void put(int frame, int count) throws IOException {
    try {
      if (file != null) {
        file.write((long) frame * staged.length, staged, count);
      }
    } catch (IOException full) {
      throw new IOException(
          "Cannot write to %s: %s. Free some space there, or give a smaller --tile."
              .formatted(System.getProperty("java.io.tmpdir"), full.getMessage()),
          full);
    }
  }

  public int sliceLength() {
    return slices[0].length;
  }

  /** Every frame's samples from a multiple of {@link #sliceLength} on. */
  public float[][] slice(int from, int count) throws IOException {
    for (int frame = 0; file != null && frame < slices.length; frame++) {
      file.read((long) frame * staged.length + from, slices[frame], count);
    }
    return slices;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
