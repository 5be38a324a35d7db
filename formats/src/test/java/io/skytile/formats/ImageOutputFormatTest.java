package io.skytile.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageOutputFormatTest {
  @TempDir Path folder;

  private Job job(Class<? extends ImageOutputFormat> format) throws IOException {
    Configuration conf = new Configuration();
    conf.set("hadoop.tmp.dir", folder.resolve("tmp").toString());
    conf.set("mapreduce.jobtracker.staging.root.dir", folder.resolve("staging").toString());
    conf.setInt("mapreduce.client.completion.pollinterval", 20);
    conf.setInt("mapreduce.client.progressmonitor.pollinterval", 20);
    conf.setInt("mapreduce.task.io.sort.mb", 1);
    conf.setLong("fs.local.block.size", 6000);
    Job job = Job.getInstance(conf);
    job.setInputFormatClass(ImageInputFormat.class);
    job.setOutputFormatClass(format);
    job.setOutputKeyClass(TileKey.class);
    job.setOutputValueClass(TileWritable.class);
    ImageOutputFormat.setOutputPath(job, StoredImage.path(folder.resolve("out")));
    return job;
  }

  @ParameterizedTest
  @CsvSource({
    "io.skytile.formats.FitsOutputFormat, rice, 0, .fits.fz",
    "io.skytile.formats.TiffOutputFormat, lzw, 1, .tif",
    "io.skytile.formats.EnviOutputFormat, none, 0, .img"
  })
  void aPlainJobCopiesImagesWithTheirMetadata(
      Class<? extends ImageOutputFormat> format, String codec, int reducers, String extension)
      throws Exception {
    Encoding encoding = new Encoding(SampleType.UINT16, 1, 0, 42L);
    StoredImage large =
        StoredImage.random(70, 60, 2, SampleType.UINT16, 1)
            .with(encoding)
            .with(Metadata.NONE.withUnit("adu"));
    StoredImage small = StoredImage.random(9, 5, 1, SampleType.UINT8, 2);
    large.write(folder.resolve("in/large.img"));
    small.write(folder.resolve("in/small.fits"));
    Job job = job(format);
    job.setNumReduceTasks(reducers);
    ImageInputFormat.setInputs(job.getConfiguration(), folder.resolve("in").toString());
    ImageInputFormat.setTileSize(job.getConfiguration(), new TileSize(32, 9));
    ImageInputFormat.setHalo(job.getConfiguration(), 2);
    ImageOutputFormat.setCodec(job.getConfiguration(), codec);
    ImageOutputFormat.setSampleType(job.getConfiguration(), "source");

    assertThat(new ImageInputFormat().getSplits(job)).hasSizeGreaterThan(2);
    assertThat(job.waitForCompletion(false)).isTrue();

    StoredImage back = StoredImage.read(folder.resolve("out/large" + extension));
    assertThat(back.samples()).isEqualTo(large.samples());
    assertThat(back.spec().encoding()).isEqualTo(encoding);
    assertThat(back.spec().metadata().unit()).isEqualTo("adu");
    assertThat(StoredImage.read(folder.resolve("out/small" + extension)).samples())
        .isEqualTo(small.samples());
    assertThat(folder.resolve("out").toFile().list())
        .contains("_SUCCESS")
        .doesNotContain("_temporary");
  }

  @Test
  void aTypeThatDoesNotFitIsRefusedAtSubmission() throws IOException {
    Job job = job(PngOutputFormat.class);
    ImageOutputFormat.setSampleType(job.getConfiguration(), "Float32");
    assertThatThrownBy(() -> new PngOutputFormat().checkOutputSpecs(job))
        .hasMessageContaining("PNG cannot hold float32");
  }

  @Test
  void halfARowIsRefused() throws Exception {
    TaskAttemptContext task =
        new TaskAttemptContextImpl(
            job(PngOutputFormat.class).getConfiguration(), new TaskAttemptID());
    Window left = new Window(0, 0, 4, 8);
    TileKey key = new TileKey("made-up", 0, new Window(0, 0, 8, 8), new Tile(left, left));
    RecordWriter<TileKey, TileWritable> writer = new PngOutputFormat().getRecordWriter(task);

    writer.write(key, new TileWritable(Raster.allocate(left, 1)));

    assertThatThrownBy(() -> writer.write(key, new TileWritable(Raster.allocate(left, 1))))
        .hasMessageContaining("two tiles hold pixels of row 0");
    assertThatThrownBy(() -> writer.close(task)).hasMessageContaining("only part of row 0");
  }
}
