package io.skytile.sql.internal;

import io.skytile.formats.ImageOutputFormat;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.mapreduce.ImageCommitter;
import io.skytile.formats.internal.write.mapreduce.ImageCommitter.Share;
import io.skytile.formats.internal.write.mapreduce.OutputSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.SerializableConfiguration;

/** Writes a DataFrame of tiles as a folder of images, which appears only when all are whole. */
public final class TileOutput {
  private TileOutput() {}

  public static void write(Dataset<Row> tiles, SaveMode mode, Map<String, String> given)
      throws IOException {
    Options options = new Options(given, tiles.sparkSession());
    Configuration conf = options.conf();
    Path folder = Locations.resolve(options.takePaths().get(0), conf);
    ImageFormat format = configure(options);
    options.refuseRest("Writing");
    String shown = ByteSources.displayName(folder);
    new OutputSettings(conf, format).check(shown);
    OutputStore store = OutputStore.of(conf, folder);
    if (store.kind(folder) != OutputStore.Kind.ABSENT) {
      if (mode == SaveMode.Ignore) {
        return;
      }
      if (mode == SaveMode.ErrorIfExists) {
        throw new OutputException(
            shown, "it already exists", "Use mode(\"overwrite\") or mode(\"append\").");
      }
    }
    StagedOutput.checkFolder(conf, folder);
    JavaRDD<InternalRow> rows = TileRow.selectFrom(tiles).queryExecution().toRdd().toJavaRDD();
    try (StagedOutput staged = StagedOutput.begin(conf, folder, mode == SaveMode.Overwrite)) {
      store.makeFolders(staged.result());
      TileWriter writer =
          new TileWriter(
              new SerializableConfiguration(conf),
              format,
              folder,
              staged.result(),
              staged.scratch());
      List<Share> shares = new ArrayList<>();
      for (byte[] task : rows.mapPartitions(writer).collect()) {
        shares.addAll(shares(task));
      }
      ImageCommitter.assembleAll(
          conf, shares, "Give the tiles a column \"output\" with a name for each image.");
      staged.commit();
    }
  }

  /** A stream finds classes through its caller's loader, and Spark's own lacks this jar. */
  private static List<Share> shares(byte[] task) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(task))) {
      return List.of((Share[]) in.readObject());
    } catch (ClassNotFoundException otherVersion) {
      throw new IOException("A task ran another version of skytile than its job", otherVersion);
    }
  }

  /** Puts the options into the configuration, as for an OutputFormat. */
  private static ImageFormat configure(Options options) {
    Configuration conf = options.conf();
    options.take("codec").ifPresent(codec -> ImageOutputFormat.setCodec(conf, codec));
    options.take("type").ifPresent(type -> ImageOutputFormat.setSampleType(conf, type));
    options
        .take("quantize", Double::valueOf)
        .ifPresent(level -> ImageOutputFormat.setQuantization(conf, level));
    options
        .take("nodata", Double::valueOf)
        .ifPresent(value -> ImageOutputFormat.setNodata(conf, value));
    String format = options.takeOneOf("format", "fits", "tiff", "envi", "png").orElse("fits");
    return ImageFormat.valueOf(format.toUpperCase(Locale.ROOT));
  }
}
