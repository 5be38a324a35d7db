package io.skytile.formats;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.jspecify.annotations.Nullable;

/**
 * Reads images of any supported format as overlapping tiles. A large image gives one split for each
 * block; small files are packed by host.
 *
 * <p>Name the inputs with {@link #setInputs}, or as for any {@link FileInputFormat}. Of each file
 * the first image is read, unless its name ends in an HDU such as {@code [2]} or {@code [SCI]}.
 */
public class ImageInputFormat extends InputFormat<TileKey, TileWritable> {
  private static final String INPUTS = "skytile.input.paths";
  private static final String TILE = "skytile.input.tile";
  private static final String HALO = "skytile.input.halo";

  /** Sets files, folders, globs or {@code @lists}, as on the command line. */
  public static void setInputs(Configuration conf, String... inputs) {
    // One key each, read raw, because a path may hold commas or "${...}".
    conf.setInt(INPUTS, inputs.length);
    for (int i = 0; i < inputs.length; i++) {
      conf.set(INPUTS + "." + i, inputs[i]);
    }
  }

  /** Sets the largest core. By default a core is full-width and holds about 4 million samples. */
  public static void setTileSize(Configuration conf, TileSize size) {
    conf.set(TILE, size.toString());
  }

  /** Sets the pixels read around each core; 0 by default. */
  public static void setHalo(Configuration conf, int pixels) {
    if (pixels < 0) {
      throw new IllegalArgumentException("A halo must not be negative: " + pixels);
    }
    conf.setInt(HALO, pixels);
  }

  @Override
  public List<InputSplit> getSplits(JobContext context) throws IOException {
    Configuration conf = context.getConfiguration();
    return List.copyOf(
        SplitPlanner.plan(
                InputLister.list(inputs(context), conf),
                ImageChoice.FIRST,
                conf.getLong(SplitPlanner.WHOLE_BYTES, 0),
                conf)
            .splits());
  }

  @Override
  public RecordReader<TileKey, TileWritable> createRecordReader(
      InputSplit split, TaskAttemptContext context) {
    Configuration conf = context.getConfiguration();
    return new TileRecordReader(split, context, tileSize(conf), halo(conf), format());
  }

  /** The name of the only format to accept, or null for any. */
  @Nullable String format() {
    return null;
  }

  static @Nullable TileSize tileSize(Configuration conf) {
    return conf.get(TILE) == null ? null : TileSize.parse(conf.get(TILE));
  }

  static int halo(Configuration conf) {
    return conf.getInt(HALO, 0);
  }

  static List<String> inputs(JobContext context) throws IOException {
    Configuration conf = context.getConfiguration();
    List<String> inputs = new ArrayList<>();
    for (int i = 0; i < conf.getInt(INPUTS, 0); i++) {
      inputs.add(conf.getRaw(INPUTS + "." + i));
    }
    for (Path path : FileInputFormat.getInputPaths(context)) {
      inputs.add(path.toString());
    }
    if (inputs.isEmpty()) {
      throw new IOException("No input is set. Call ImageInputFormat.setInputs.");
    }
    return inputs;
  }
}
