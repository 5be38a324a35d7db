package io.skytile.solvers.internal.engine.resident;

import io.skytile.solvers.internal.FloatFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.UUID;

/** A partition on an executor's disk. */
final class SpillFile implements Closeable {

  private final Path folder;
  private final FloatFile file;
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
    file =
        new FloatFile(
            folder.resolve("skytile-spill-" + UUID.randomUUID()), "A spill file in " + folder);
    try {
      write(partition.fixed(), 0);
      writeState(partition);
    } catch (IOException failure) {
      file.close();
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
    return Arrays.stream(fixedLengths).asLongStream().sum();
  }

  private static int[] lengths(float[][] arrays) {
    return Arrays.stream(arrays).mapToInt(array -> array.length).toArray();
  }

  private void write(float[][] arrays, long start) throws IOException {

    long position = start;
    try {
      for (float[] array : arrays) {
        file.write(position, array, array.length);
        position += array.length;
      }
    } catch (IOException failure) {
      throw new ResidentException(
          "Cannot spill to %s: %s. Free some space, or name another disk with -D spark.local.dir=DIR."
              .formatted(folder.toAbsolutePath(), failure.getMessage()));
    }
  }

  private float[][] read(int[] lengths, long start) throws IOException {

    long position = start;
    float[][] arrays = new float[lengths.length][];
    for (int i = 0; i < lengths.length; i++) {
      arrays[i] = new float[lengths[i]];
      file.read(position, arrays[i], lengths[i]);
      position += lengths[i];
    }
    return arrays;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
