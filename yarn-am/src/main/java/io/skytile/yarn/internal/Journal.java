package io.skytile.yarn.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the master has to say to the client: a file that one appends to and the other follows. */
public final class Journal {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
  private static final int HEADER_BYTES = 1 + Integer.BYTES;

  /** The kinds of entry. */
  public enum Kind {
    /** A line on how the run is going, which --quiet hides. */
    NOTE,
    /** The first task has started. */
    STARTED,
    OUT,
    ERR,
    REPORT,
    EXIT_CODE
  }

  /** One message. */
  public record Entry(Kind kind, String text) {}

  private Journal() {}

  /** Appends entries. A failure is only logged: the job matters more than its commentary. */
  public static final class Writer implements Closeable {
    private final FSDataOutputStream out;

    public Writer(Staging staging, int attempt) throws IOException {
      Path file = staging.journal(attempt);
      // An erasure-coded file ignores hflush.
      out =
          staging.fs() instanceof DistributedFileSystem hdfs
              ? hdfs.createFile(file).recursive().replicate().build()
              : staging.fs().create(file);
    }

    public synchronized void add(Kind kind, String text) {
      byte[] bytes = text.getBytes(UTF_8);
      try {
        out.writeByte(kind.ordinal());
        out.writeInt(bytes.length);
        out.write(bytes);
        out.hflush();
      } catch (IOException e) {
        LOG.warn("The client will miss a message: {}", e.toString());
      }
    }

    @Override
    public synchronized void close() {
      try {
        out.close();
      } catch (IOException e) {
        LOG.warn("Cannot close the journal: {}", e.toString());
      }
    }
  }

  /** Follows one attempt's journal. */
  public static final class Reader {
    private final Staging staging;
    private final int attempt;
    private long position;

    public Reader(Staging staging, int attempt) {
      this.staging = staging;
      this.attempt = attempt;
    }

    /** The whole entries added since the last call. */
    public List<Entry> readNew() throws IOException {
      ByteBuffer bytes;
      try (FSDataInputStream in = staging.fs().open(staging.journal(attempt))) {
        in.seek(position);
        bytes = ByteBuffer.wrap(in.readAllBytes());
      } catch (FileNotFoundException | EOFException nothingYet) {
        return List.of();
      }
      List<Entry> entries = new ArrayList<>();
      while (bytes.remaining() >= HEADER_BYTES
          && bytes.getInt(bytes.position() + 1) <= bytes.remaining() - HEADER_BYTES) {
        Kind kind = Kind.values()[bytes.get()];
        byte[] text = new byte[bytes.getInt()];
        bytes.get(text);
        entries.add(new Entry(kind, new String(text, UTF_8)));
      }
      position += bytes.position();
      return entries;
    }
  }
}
