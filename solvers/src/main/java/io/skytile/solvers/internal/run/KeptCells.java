package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.store.OutputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The computed parts of one image, which all its sources in this process share. They are held in
 * memory while there is room, and else in a temporary file. Thread-safe.
 */
final class KeptCells implements Closeable {
  /** Tells this process from the others of a run. */
  static final long PROCESS = ThreadLocalRandom.current().nextLong();

  /** No executor learns when a large image's last pass is over, so it keeps the latest few. */
  private static final int IDLE_IMAGES = 8;

  private static final int KIB = 1024;

  /** The heap that all images may take together, in KiB. */
  private static final Semaphore ROOM =
      new Semaphore((int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 4 / KIB));

  private static final Map<Long, KeptCells> ALL = new LinkedHashMap<>(16, 0.75f, true);

  /** Either the samples or their place in the file. */
  private record Cell(byte @Nullable [] samples, long offset, int length) {}

  private final long image;
  private final boolean steeredHere;
  private final Map<Long, Cell> cells = new HashMap<>();
  private @Nullable FileChannel file;
  private int heldKib;
  private int users;

  private KeptCells(long image, boolean steeredHere) {
    this.image = image;
    this.steeredHere = steeredHere;
  }

  /** Each call needs its own {@link #close}. */
  static KeptCells open(long image, boolean steeredHere) {
    synchronized (ALL) {
      KeptCells cells = ALL.computeIfAbsent(image, first -> new KeptCells(image, steeredHere));
      cells.users++;
      return cells;
    }
  }

  /** The samples, which the caller must not change. */
  synchronized byte @Nullable [] find(long key) throws IOException {
    Cell cell = cells.get(key);
    if (cell == null || cell.samples() != null) {
      return cell == null ? null : cell.samples();
    }
    ByteBuffer samples = ByteBuffer.allocate(cell.length());
    while (samples.hasRemaining()) {
      if (Objects.requireNonNull(file).read(samples, cell.offset() + samples.position()) < 0) {
        throw new EOFException("A temporary file has become shorter");
      }
    }
    return samples.array();
  }

  synchronized void put(long key, byte[] samples) throws IOException {
    if (cells.containsKey(key)) {
      return;
    }
    int kib = samples.length / KIB + 1;
    if (ROOM.tryAcquire(kib)) {
      heldKib += kib;
      cells.put(key, new Cell(samples, 0, samples.length));
      return;
    }
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("skytile-", ".kept"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      long offset = file.position();
      for (ByteBuffer rest = ByteBuffer.wrap(samples); rest.hasRemaining(); ) {
        file.write(rest);
      }
      cells.put(key, new Cell(null, offset, samples.length));
    } catch (IOException failure) {
      throw OutputException.of(
          "a temporary file in " + System.getProperty("java.io.tmpdir"), failure);
    }
  }

  @Override
  public void close() throws IOException {
    List<Closeable> dropped = new ArrayList<>();
    synchronized (ALL) {
      users--;
      List<KeptCells> idle = ALL.values().stream().filter(each -> each.users == 0).toList();
      for (int i = 0; i < idle.size(); i++) {
        KeptCells each = idle.get(i);
        if (each.steeredHere || i < idle.size() - IDLE_IMAGES) {
          ALL.remove(each.image);
          dropped.add(each::drop);
        }
      }
    }
    Closing.all(dropped);
  }

  private synchronized void drop() throws IOException {
    ROOM.release(heldKib);
    cells.clear();
    if (file != null) {
      file.close();
    }
  }
}
