package io.skytile.formats.internal.write.mapreduce;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;

/**
 * Holds a task's tiles of one image in a sparse local file, since a record writer learns which rows
 * it answers for only when they have all arrived.
 */
public final class RowSpool implements Closeable {
  private final String name;
  private final ImageSpec spec;
  private final FileChannel file;
  private final ByteBuffer line;
  private final BitSet wholeRows = new BitSet();
  private final TreeMap<Integer, BitSet> partialRows = new TreeMap<>();

  public RowSpool(String name, ImageSpec spec) throws IOException {
    this.name = name;
    this.spec = spec;
    this.line = ByteBuffer.allocate(Math.multiplyExact(Float.BYTES * spec.bands(), spec.width()));
    this.line.order(ByteOrder.nativeOrder());
    this.file =
        FileChannel.open(Files.createTempFile("skytile-", ".rows"), READ, WRITE, DELETE_ON_CLOSE);
  }

  /** Stores the core of a raster. */
  public void add(Raster raster, Window core) throws IOException {
    if (raster.bands() != spec.bands()
        || !raster.window().contains(core)
        || !spec.bounds().contains(core)) {
      throw new OutputException(
          name,
          "%d band(s) of %s came for the core %s".formatted(raster.bands(), raster.window(), core),
          "Give every key a raster that covers its core, with the same number of bands.");
    }
    for (int y = core.y(); y < core.bottom(); y++) {
      mark(y, core);
      for (int band = 0; band < spec.bands(); band++) {
        line.clear().limit(Float.BYTES * core.width());
        line.asFloatBuffer().put(raster.samples(), raster.index(core.x(), y, band), core.width());
        long start = (long) y * line.capacity() + ((long) band * spec.width() + core.x()) * 4;
        while (line.hasRemaining()) {
          file.write(line, start + line.position());
        }
      }
    }
  }

  private void mark(int y, Window core) throws OutputException {
    BitSet columns = partialRows.computeIfAbsent(y, row -> new BitSet());
    int taken = columns.nextSetBit(core.x());
    if (wholeRows.get(y) || (taken >= 0 && taken < core.right())) {
      throw new OutputException(name, "two tiles hold pixels of row " + y, "Write each core once.");
    }
    columns.set(core.x(), core.right());
    if (columns.nextClearBit(0) == spec.width()) {
      partialRows.remove(y);
      wholeRows.set(y);
    }
  }

  public boolean hasOnlyWholeRows() {
    return partialRows.isEmpty();
  }

  /** Writes each stretch of neighbouring rows as a run. */
  public List<Receipt> writeRuns(ImageOutput output, Configuration conf) throws IOException {
    if (!hasOnlyWholeRows()) {
      throw new OutputException(
          name,
          "a task got only part of row " + partialRows.firstKey(),
          "Send all tiles of a row to one task.");
    }
    List<Receipt> receipts = new ArrayList<>();
    float[] samples = new float[spec.width() * spec.bands()];
    int top = wholeRows.nextSetBit(0);
    while (top >= 0) {
      int bottom = wholeRows.nextClearBit(top);
      try (RunWriter out = output.open(conf, top, bottom - top)) {
        for (int y = top; y < bottom; y++) {
          read(y, samples);
          out.write(new Raster(new Window(0, y, spec.width(), 1), spec.bands(), samples));
        }
        receipts.add(out.finish());
      }
      top = wholeRows.nextSetBit(bottom);
    }
    return receipts;
  }

  private void read(int y, float[] samples) throws IOException {
    line.clear();
    while (line.hasRemaining()) {
      if (file.read(line, (long) y * line.capacity() + line.position()) < 0) {
        throw new EOFException("The temporary file of " + name + " was cut short");
      }
    }
    line.flip().asFloatBuffer().get(samples);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
