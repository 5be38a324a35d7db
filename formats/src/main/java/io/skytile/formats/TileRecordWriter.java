package io.skytile.formats;

import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.mapreduce.ImageCommitter;
import io.skytile.formats.internal.write.mapreduce.ImageCommitter.Share;
import io.skytile.formats.internal.write.mapreduce.OutputSettings;
import io.skytile.formats.internal.write.mapreduce.RowSpool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** Gathers a task's tiles into full-width runs of rows, and writes those. */
final class TileRecordWriter extends RecordWriter<TileKey, TileWritable> {
  private record Source(String file, int image) {}

  private record Pending(String name, ImageOutput output, RowSpool rows) {}

  private final ImageCommitter committer;
  private final OutputSettings settings;
  private final Map<Source, Pending> pending = new LinkedHashMap<>();
  private final List<Share> shares = new ArrayList<>();

  TileRecordWriter(ImageCommitter committer, OutputSettings settings) {
    this.committer = committer;
    this.settings = settings;
  }

  @Override
  public void write(TileKey key, TileWritable value) throws IOException {
    Source source = new Source(key.file(), key.image());
    Pending image = pending.get(source);
    if (image == null) {
      // A split may hold thousands of small images, which must not all stay open.
      flush(RowSpool::hasOnlyWholeRows);
      String name = settings.name(key.file());
      ImageSpec spec = settings.spec(key.file(), key.image(), key.bounds(), value.raster().bands());
      image = new Pending(name, committer.output(name, spec), new RowSpool(name, spec));
      pending.put(source, image);
    }
    image.rows().add(value.raster(), key.tile().core());
  }

  private void flush(Predicate<RowSpool> ready) throws IOException {
    for (Map.Entry<Source, Pending> entry : new LinkedHashMap<>(pending).entrySet()) {
      if (ready.test(entry.getValue().rows())) {
        pending.remove(entry.getKey());
        flush(entry.getKey(), entry.getValue());
      }
    }
  }

  private void flush(Source source, Pending image) throws IOException {
    try (RowSpool rows = image.rows()) {
      List<Receipt> receipts = rows.writeRuns(image.output(), settings.conf());
      String shown = source.file() + "[" + source.image() + "]";
      shares.add(new Share(image.name(), shown, image.output(), receipts));
    }
  }

  @Override
  public void close(TaskAttemptContext task) throws IOException {
    try {
      flush(rows -> true);
      committer.record(task, shares);
    } catch (IOException | RuntimeException failure) {
      pending.values().forEach(image -> Closing.after(failure, image.rows()));
      throw failure;
    }
  }
}
