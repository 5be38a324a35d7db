package io.skytile.formats.statistics;

import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.TileKey;
import io.skytile.formats.TileWritable;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mrunit.mapreduce.MapReduceDriver;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatisticsJobTest {
  private static final Window IMAGE = new Window(0, 0, 2, 1);

  private final MapReduceDriver<TileKey, TileWritable, TileKey, Summary, Text, NullWritable>
      driver =
          MapReduceDriver.newMapReduceDriver(
              new TileMapper(), new LineReducer(), new SummaryCombiner());

  /** A tile of one column, with the other as its halo. */
  private void addTile(String file, int column, float... samples) throws IOException {
    driver.addInput(
        new TileKey(file, 3, IMAGE, new Tile(new Window(column, 0, 1, 1), IMAGE)),
        new TileWritable(new Raster(IMAGE, samples.length / 2, samples)));
  }

  @Test
  void coresCountOnceAndHalosNever() throws IOException {
    addTile("a.fits", 0, 1, 2, 6, Float.NaN);
    addTile("a.fits", 1, 1, 2, 6, Float.NaN);
    driver
        .withOutput(new Text("a.fits\t3\t2\t1\t2\t3\t1.0\t6.0\t3.0"), NullWritable.get())
        .runTest();
  }

  @Test
  void anImageWithoutValidSamplesKeepsItsLineAndItsNameStaysOneColumn() throws IOException {
    addTile("a\tb", 0, Float.POSITIVE_INFINITY, 1);
    driver.withOutput(new Text("a\\tb\t3\t2\t1\t1\t0\tNA\tNA\tNA"), NullWritable.get()).runTest();
  }

  @Test
  void theLocalRunnerMergesTheSplitsOfEachImage(@TempDir Path folder) throws Exception {
    byte[] ramp = samples(16, LongStream.range(0, 3000).toArray());
    Path fits =
        Files.write(
            folder.resolve("a, b.fits"),
            new FitsBuilder().image(16, axes(100, 30), ramp, "").bytes());
    Path envi = Files.write(folder.resolve("c.img"), new byte[] {1, 2});
    Files.writeString(folder.resolve("c.hdr"), "ENVI\nsamples=1\nlines=1\nbands=2\ndata type=1");
    Configuration conf = new Configuration();
    conf.set("fs.local.block.size", "4096");
    conf.set("hadoop.tmp.dir", folder.resolve("tmp").toString());
    conf.set("mapreduce.jobtracker.staging.root.dir", folder.resolve("staging").toString());
    conf.set("mapreduce.client.completion.pollinterval", "50");
    conf.set("mapreduce.client.progressmonitor.pollinterval", "50");
    String[] arguments = {fits.toString(), envi.toString(), folder.resolve("out").toString()};

    assertThat(ToolRunner.run(conf, new StatisticsJob(), arguments)).isZero();
    assertThat(Files.readAllLines(folder.resolve("out/part-r-00000")))
        .containsExactly(
            fits + "\t0\t100\t30\t1\t3000\t0.0\t2999.0\t1499.5",
            envi + "\t0\t1\t1\t2\t2\t1.0\t2.0\t1.5");
    assertThat(ToolRunner.run(conf, new StatisticsJob(), arguments)).as("no overwriting").isOne();
  }
}
