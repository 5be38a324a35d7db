package io.skytile.formats;

import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.write.mapreduce.ImageCommitter;
import io.skytile.formats.internal.write.mapreduce.OutputSettings;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/**
 * Writes tiles as ordinary image files: in the output folder, one for each image that the keys
 * name, however many tasks hold a share of it.
 *
 * <p>Each key's core is written, in any order, and a halo is ignored. One task must write all of a
 * row, as a map task over an {@link ImageInputFormat} does. If a key's file is an image of the same
 * size, its WCS, georeferencing, units and wavelengths carry over.
 */
public abstract sealed class ImageOutputFormat extends FileOutputFormat<TileKey, TileWritable>
    permits FitsOutputFormat, TiffOutputFormat, EnviOutputFormat, PngOutputFormat {
  private final ImageFormat format;

  ImageOutputFormat(ImageFormat format) {
    this.format = format;
  }

  /** Sets a lossless codec: none, rice or gzip for FITS; deflate, zstd or lzw for GeoTIFF. */
  public static void setCodec(Configuration conf, String codec) {
    conf.set(OutputSettings.CODEC, Codec.parse(codec).toString());
  }

  /** Lets FITS store floats with Rice, in steps of a row's noise divided by {@code level}. */
  public static void setQuantization(Configuration conf, double level) {
    conf.setDouble(OutputSettings.QUANTIZE, new Compression(Codec.RICE, level).quantize());
  }

  /**
   * Sets the stored type, such as "uint16" or "float64", to which values are rounded and clipped;
   * "source" keeps the type, scale and nodata value of each key's file. The default is float32, and
   * uint8 for PNG.
   */
  public static void setSampleType(Configuration conf, String type) {
    conf.set(OutputSettings.TYPE, OutputSettings.checkType(type));
  }

  /** Sets the stored value of missing pixels, which an integer type needs if there are any. */
  public static void setNodata(Configuration conf, double value) {
    conf.setDouble(OutputSettings.NODATA, value);
  }

  @Override
  public void checkOutputSpecs(JobContext job) throws IOException {
    super.checkOutputSpecs(job);
    new OutputSettings(job.getConfiguration(), format).check(getOutputPath(job).toString());
  }

  @Override
  public RecordWriter<TileKey, TileWritable> getRecordWriter(TaskAttemptContext task)
      throws IOException {
    ImageCommitter committer = new ImageCommitter(getOutputPath(task), task.getConfiguration());
    return new TileRecordWriter(committer, new OutputSettings(task.getConfiguration(), format));
  }

  @Override
  public synchronized OutputCommitter getOutputCommitter(TaskAttemptContext task)
      throws IOException {
    return new ImageCommitter(getOutputPath(task), task.getConfiguration());
  }
}
