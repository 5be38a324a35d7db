package io.skytile.solvers.internal.engine.resident;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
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
import java.util.Arrays;
import java.util.UUID;

/** A partition on an executor's disk. On Unix the file has no name, so a kill leaves nothing. */
final class SpillFile implements Closeable {
  private static final int BUFFER_FLOATS = 1 << 16;
  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(
          () ->
              ByteBuffer.allocateDirect(BUFFER_FLOATS * Float.BYTES)
                  .order(ByteOrder.nativeOrder()));

  private final Path folder;
  private final FileChannel channel;
  private final int first;
  private final int count;
  private final long checksum;
  private final int[] fixedLengths;
  private final int[] stateLengths;

  SpillFile(Path folder, Partition partition) throws IOException {
    this.folder = folder;
    first = partition.first();
    count = partition.count();
    checksum = partition.checksum();
    fixedLengths = lengths(partition.fixed());
    stateLengths = lengths(partition.state());
    Path file = folder.resolve("skytile-spill-" + UUID.randomUUID());
    channel = FileChannel.open(file, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    try {
      write(partition.fixed(), 0);
      writeState(partition);
    } catch (IOException failure) {
      channel.close();
      throw failure;
    }
  }

  Partition read() throws IOException {
    return new Partition(
        first, count, read(fixedLengths, 0), read(stateLengths, stateOffset()), checksum);
  }

  void writeState(Partition partition) throws IOException {
    write(partition.state(), stateOffset());
  }

  private long stateOffset() {
    return Arrays.stream(fixedLengths).asLongStream().sum() * Float.BYTES;
  }

  private static int[] lengths(float[][] arrays) {
    return Arrays.stream(arrays).mapToInt(array -> array.length).toArray();
  }

  private void write(float[][] arrays, long start) throws IOException {
    ByteBuffer buffer = BUFFER.get();
    long position = start;
    try {
      for (float[] array : arrays) {
        for (int done = 0; done < array.length; done += BUFFER_FLOATS) {
          int floats = Math.min(BUFFER_FLOATS, array.length - done);
          buffer.clear().limit(floats * Float.BYTES).asFloatBuffer().put(array, done, floats);
          while (buffer.hasRemaining()) {
            position += channel.write(buffer, position);
          }
        }
      }
    } catch (IOException failure) {
      throw new ResidentException(
          "Cannot spill to %s: %s. Free some space, or name another disk with -D spark.local.dir=DIR."
              .formatted(folder.toAbsolutePath(), failure.getMessage()));
    }
  }

  private float[][] read(int[] lengths, long start) throws IOException {
    ByteBuffer buffer = BUFFER.get();
    long position = start;
    float[][] arrays = new float[lengths.length][];
    for (int i = 0; i < lengths.length; i++) {
      arrays[i] = new float[lengths[i]];
      for (int done = 0; done < lengths[i]; done += BUFFER_FLOATS) {
        int floats = Math.min(BUFFER_FLOATS, lengths[i] - done);
        buffer.clear().limit(floats * Float.BYTES);
        while (buffer.hasRemaining()) {
          int read = channel.read(buffer, position);
          if (read < 0) {
            throw new EOFException("A spill file in " + folder + " was cut short");
          }
          position += read;
        }
        buffer.flip().asFloatBuffer().get(arrays[i], done, floats);
      }
    }
    return arrays;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
