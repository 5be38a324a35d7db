package io.skytile.solvers.internal.engine.resident;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The state of a checkpoint. A file holds a run of items, each as its little-endian floats and
 * their CRC-32C, so that partitions of any other size can be restored from it.
 */
final class StateFiles {
  private static final int READ_BYTES = 1 << 20;

  /** One file, by its name within the state's folder. */
  record Part(String name, int first, int count) implements Serializable {}

  private StateFiles() {}

  static Part write(Configuration conf, Path folder, PartitionSource source, Partition partition)
      throws IOException {
    // A retried task must not share a file with an attempt that is still running.
    String name = "items-" + partition.first() + "-" + UUID.randomUUID() + ".bin";
    Path file = Locations.child(folder, name);
    float[] record = new float[source.savedFloats()];
    int payload = record.length * Float.BYTES;
    ByteBuffer bytes = ByteBuffer.allocate(payload + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    try (OutputStream out = OutputStore.of(conf, file).create(file)) {
      for (int item = 0; item < partition.count(); item++) {
        source.save(partition, item, record);
        bytes.asFloatBuffer().put(record);
        bytes.putInt(payload, crc(bytes.array(), 0, payload));
        out.write(bytes.array());
      }
    } catch (IOException failure) {
      throw OutputException.of(ByteSources.displayName(file), failure);
    }
    return new Part(name, partition.first(), partition.count());
  }

  static void read(
      Configuration conf,
      Path folder,
      List<Part> parts,
      PartitionSource source,
      Partition partition)
      throws IOException {
    float[] record = new float[source.savedFloats()];
    int payload = record.length * Float.BYTES;
    int stride = payload + Integer.BYTES;
    int batch = Math.max(1, READ_BYTES / stride);
    ByteBuffer bytes = ByteBuffer.allocate(batch * stride).order(ByteOrder.LITTLE_ENDIAN);
    for (Part part : parts) {
      int from = Math.max(part.first(), partition.first());
      int to = Math.min(part.first() + part.count(), partition.first() + partition.count());
      if (from >= to) {
        continue;
      }
      try (ByteSource file = ByteSources.openStored(Locations.child(folder, part.name()), conf)) {
        if (file.length() != (long) part.count() * stride) {
          throw damaged(file.name(), "it has the wrong length");
        }
        for (int item = from; item < to; item++) {
          int at = (item - from) % batch * stride;
          if (at == 0) {
            int length = Math.min(batch, to - item) * stride;
            file.read((long) (item - part.first()) * stride, bytes.array(), 0, length);
          }
          if (bytes.getInt(at + payload) != crc(bytes.array(), at, payload)) {
            throw damaged(file.name(), "the record of item " + item + " fails its checksum");
          }
          bytes.position(at).asFloatBuffer().get(record);
          source.restore(partition, item - partition.first(), record);
        }
      }
    }
  }

  static BadInputException damaged(String file, String reason) {
    return new BadInputException(
        file, "the checkpoint is damaged: " + reason, Checkpoints.START_AGAIN);
  }

  private static int crc(byte[] bytes, int from, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }
}
