package io.skytile.formats.internal.write.mapreduce;

import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.mapreduce.ImageCommitter.Share;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;

/** Gathers a task's tiles into full-width runs of rows, and writes those. */
public final class TileGatherer implements Closeable {
  /** An image that is being written: its file's name, and what it is made from. */
  public record Target(String name, String file, int image) implements Serializable {}

  /** Gives the staged image for a target's first tile. */
  public interface Opener {
    ImageOutput open() throws IOException;
  }

  private record Pending(ImageOutput output, RowSpool rows) {}

  private final Configuration conf;
  private final Map<Target, Pending> pending = new LinkedHashMap<>();
  private final List<Share> shares = new ArrayList<>();

  public TileGatherer(Configuration conf) {
    this.conf = conf;
  }

  public void add(Target target, Opener opener, Raster raster, Window core) throws IOException {
    Pending image = pending.get(target);
    if (image == null) {
      // A split may hold thousands of small images, which must not all stay open.
      flush(RowSpool::hasOnlyWholeRows);
      ImageOutput output = opener.open();
      image = new Pending(output, new RowSpool(target.name(), output.spec()));
      pending.put(target, image);
    }
    image.rows().add(raster, core);
  }

  /** Writes what is left, and returns the task's shares of all its images. */
  public List<Share> finish() throws IOException {
    flush(rows -> true);
    return shares;
  }

  private void flush(Predicate<RowSpool> ready) throws IOException {
    for (Map.Entry<Target, Pending> entry : new LinkedHashMap<>(pending).entrySet()) {
      if (ready.test(entry.getValue().rows())) {
        pending.remove(entry.getKey());
        flush(entry.getKey(), entry.getValue());
      }
    }
  }

  private void flush(Target target, Pending image) throws IOException {
    try (RowSpool rows = image.rows()) {
      List<Receipt> receipts = rows.writeRuns(image.output(), conf);
      String shown = target.file() + "[" + target.image() + "]";
      shares.add(new Share(target.name(), shown, image.output(), receipts));
    }
  }

  /** Drops the tiles that have not been written. */
  @Override
  public void close() throws IOException {
    Closing.all(pending.values().stream().<Closeable>map(Pending::rows).toList());
  }
}
