package io.skytile.formats;

import io.skytile.formats.internal.write.mapreduce.ImageCommitter;
import io.skytile.formats.internal.write.mapreduce.OutputSettings;
import io.skytile.formats.internal.write.mapreduce.TileGatherer;
import java.io.IOException;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** Writes a task's tiles, and leaves their receipts with the committer. */
final class TileRecordWriter extends RecordWriter<TileKey, TileWritable> {
  private final ImageCommitter committer;
  private final OutputSettings settings;
  private final TileGatherer tiles;

  TileRecordWriter(ImageCommitter committer, OutputSettings settings) {
    this.committer = committer;
    this.settings = settings;
    this.tiles = new TileGatherer(settings.conf());
  }

  @Override
  public void write(TileKey key, TileWritable value) throws IOException {
    String name = settings.name(key.file());
    int bands = value.raster().bands();
    tiles.add(
        new TileGatherer.Target(name, key.file(), key.image()),
        () -> committer.output(name, settings.spec(key.file(), key.image(), key.bounds(), bands)),
        value.raster(),
        key.tile().core());
  }

  @Override
  public void close(TaskAttemptContext task) throws IOException {
    try (tiles) {
      committer.record(task, tiles.finish());
    }
  }
}
