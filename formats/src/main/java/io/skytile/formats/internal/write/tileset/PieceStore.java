package io.skytile.formats.internal.write.tileset;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Retries;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.tiling.internal.placement.ShardPlacement.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.BlockMissingException;

/**
 * Stores shards and packs from tasks, each as one block on chosen nodes. A file takes its name by a
 * rename, so a task may run twice, and a shard that is moved is never absent.
 *
 * @param root the folder that pieces' names are relative to
 * @param replicas on HDFS
 */
public record PieceStore(String setName, Path root, Path scratch, long blockSize, int replicas)
    implements Serializable {
  private static final int CHUNK_BYTES = 1 << 20;

  /** The NameNode passes over a favoured node while that is busier than the others. */
  private static final int PLACEMENT_ATTEMPTS = 4;

  private static final long RETRY_PAUSE_MILLIS = 1500;

  /** A new empty file on the task's own disk, which the caller must delete. */
  public java.nio.file.Path newSpool() throws OutputException {
    try {
      return Locations.isLocal(scratch)
          ? Files.createFile(java.nio.file.Path.of(newPart().toUri().getPath()))
          : Files.createTempFile("skytile-", ".piece");
    } catch (IOException failure) {
      throw OutputException.of(setName, failure);
    }
  }

  private Path newPart() {
    return new Path(scratch, "piece-" + UUID.randomUUID());
  }

  /** Stores a finished spool under a name. Without nodes, HDFS chooses. */
  public Piece publish(Configuration conf, java.nio.file.Path spool, String file, List<Node> nodes)
      throws OutputException {
    Path local = new Path("file", null, spool.toAbsolutePath().toString());
    try (ByteSource source = ByteSources.openStored(local, conf)) {
      boolean inPlace = Locations.isLocal(scratch);
      Path part = inPlace ? local : newPart();
      String checksum =
          inPlace
              ? copy(source, OutputStream.nullOutputStream())
              : upload(conf, source, part, nodes);
      OutputStore.of(conf, root).replace(part, Locations.child(root, file));
      return new Piece(file, source.length(), checksum);
    } catch (IOException failure) {
      throw OutputException.of(setName, failure);
    }
  }

  /** Moves a piece to other nodes. The copy replaces it only if its checksum holds. */
  public void move(Configuration conf, Piece piece, List<Node> nodes) throws IOException {
    Path path = Locations.child(root, piece.file());
    Path part = newPart();
    try (ByteSource source = ByteSources.openStored(path, conf)) {
      if (!upload(conf, source, part, nodes).equals(piece.crc32c())) {
        throw new BadInputException(source.name(), "its checksum differs", "Ingest it again.");
      }
    }
    Cluster.of(root, conf).orElseThrow().copyAccess(path, part);
    OutputStore.of(conf, root).replace(part, path);
  }

  private String upload(Configuration conf, ByteSource source, Path part, List<Node> nodes)
      throws IOException {
    Optional<Cluster> cluster = Cluster.of(root, conf);
    for (int attempt = 1; ; attempt++) {
      String checksum;
      try (OutputStream out =
          cluster.isPresent()
              ? cluster.get().create(part, Math.max(blockSize, source.length()), replicas, nodes)
              : OutputStore.of(conf, root).create(part)) {
        checksum = copy(source, out);
      }
      if (nodes.isEmpty()
          || attempt == PLACEMENT_ATTEMPTS
          || cluster.orElseThrow().isOn(part, nodes)) {
        return checksum;
      }
      Retries.pause(RETRY_PAUSE_MILLIS);
    }
  }

  /** What is wrong with a stored piece, as a phrase. Reads all of it. */
  public static Optional<String> damage(Configuration conf, Path path, Piece piece)
      throws IOException {
    try (ByteSource source = ByteSources.openStored(path, conf)) {
      if (source.length() != piece.bytes()) {
        return Optional.of("it has " + source.length() + " bytes, not " + piece.bytes());
      }
      return copy(source, OutputStream.nullOutputStream()).equals(piece.crc32c())
          ? Optional.empty()
          : Optional.of("its checksum differs from the manifest's");
    } catch (BadInputException unreadable) {
      return Optional.of(unreadable.reason());
    } catch (BlockMissingException lost) {
      return Optional.of("HDFS has no sound replica of it");
    }
  }

  /** Returns the bytes' checksum. */
  private static String copy(ByteSource source, OutputStream out) throws IOException {
    CRC32C checksum = new CRC32C();
    byte[] chunk = new byte[(int) Math.min(CHUNK_BYTES, source.length())];
    for (long done = 0; done < source.length(); done += chunk.length) {
      int count = (int) Math.min(chunk.length, source.length() - done);
      source.read(done, chunk, 0, count);
      checksum.update(chunk, 0, count);
      out.write(chunk, 0, count);
    }
    return "%08x".formatted(checksum.getValue());
  }
}
