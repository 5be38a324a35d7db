package io.skytile.formats;

import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitsInputFormatTest {
  private static final int WIDTH = 50;
  private static final int HEIGHT = 90;
  private static final int HEADER_AND_ROW = FitsBuilder.BLOCK + 2 * WIDTH;

  @TempDir Path folder;

  private final Configuration conf = new Configuration();

  @ParameterizedTest
  @ValueSource(ints = {37, HEADER_AND_ROW - 1, HEADER_AND_ROW, HEADER_AND_ROW + 1, 5000})
  void everyPixelHasOneOwnerAndHalosCrossBlocks(int blockSize) throws Exception {
    ImageInputFormat.setInputs(conf, frame("a, b: é [1].fits").toString());
    ImageInputFormat.setTileSize(conf, new TileSize(16, 7));
    ImageInputFormat.setHalo(conf, 3);
    conf.setInt("fs.local.block.size", blockSize);

    int[] owners = new int[WIDTH * HEIGHT];
    int splits =
        read(
            new FitsInputFormat(),
            (key, raster) -> {
              Window padded = key.tile().core().grow(3, 3, key.bounds());
              assertThat(raster.window()).isEqualTo(padded);
              for (int y = padded.y(); y < padded.bottom(); y++) {
                for (int x = padded.x(); x < padded.right(); x++) {
                  assertThat(raster.get(x, y)).isEqualTo(10 + 2f * (y * WIDTH + x));
                  owners[y * WIDTH + x] += key.tile().core().contains(x, y) ? 1 : 0;
                }
              }
            });

    assertThat(owners).containsOnly(1);
    assertThat((long) splits)
        .isEqualTo(
            LongStream.range(0, HEIGHT)
                .map(row -> (FitsBuilder.BLOCK + 2 * WIDTH * row) / blockSize)
                .distinct()
                .count());
  }

  @Test
  void smallFilesShareASplit() throws Exception {
    for (int i = 0; i < 20; i++) {
      frame("frame" + i + ".FIT");
    }
    ImageInputFormat.setInputs(conf, folder.toString());

    List<String> files = new ArrayList<>();
    assertThat(read(new FitsInputFormat(), (key, raster) -> files.add(key.file()))).isEqualTo(1);
    assertThat(files).hasSize(20).doesNotHaveDuplicates();
  }

  @Test
  void anotherFormatIsRefusedByName() throws Exception {
    ImageInputFormat.setInputs(conf, frame("frame.fits").toString());

    assertThatThrownBy(() -> read(new TiffInputFormat(), (key, raster) -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("frame.fits: it is FITS, not TIFF");
  }

  @Test
  void readsEveryRealFrameAsAstropyDoes() throws Exception {
    Path data = Shared.path("data");
    Map<String, String[]> expected = new HashMap<>();
    for (String line : Files.readAllLines(data.resolve("expected.tsv"))) {
      String[] row = line.split("\t");
      if (row[0].startsWith("sky/")) {
        expected.putIfAbsent(data.resolve(row[0]).toString(), row);
      }
    }
    ImageInputFormat.setInputs(conf, data.resolve("sky").toString());
    ImageInputFormat.setTileSize(conf, new TileSize(700, 300));
    conf.setInt("fs.local.block.size", 1 << 20);

    Map<String, Float> probes = new HashMap<>();
    read(
        new FitsInputFormat(),
        (key, raster) -> {
          int x = Integer.parseInt(expected.get(key.file())[9]);
          int y = Integer.parseInt(expected.get(key.file())[10]);
          if (raster.window().contains(x, y)) {
            probes.put(key.file(), raster.get(x, y));
          }
        });

    assertThat(probes.keySet()).isEqualTo(expected.keySet());
    probes.forEach(
        (file, value) ->
            assertThat(value).as(file).isEqualTo(Float.parseFloat(expected.get(file)[11])));
  }

  private Path frame(String name) throws Exception {
    byte[] pixels = samples(16, LongStream.range(0, WIDTH * HEIGHT).toArray());
    return Files.write(
        folder.resolve(name),
        new FitsBuilder().image(16, axes(WIDTH, HEIGHT), pixels, "BSCALE=2 BZERO=10").bytes());
  }

  /** Splits, keys and values all pass through their Writable form, as in a real job. */
  private int read(ImageInputFormat format, BiConsumer<TileKey, Raster> tiles) throws Exception {
    TaskAttemptContext context = new TaskAttemptContextImpl(conf, new TaskAttemptID());
    List<InputSplit> splits = format.getSplits(context);
    for (InputSplit planned : splits) {
      InputSplit split = (InputSplit) WritableUtils.clone((Writable) planned, conf);
      try (RecordReader<TileKey, TileWritable> reader = format.createRecordReader(split, context)) {
        reader.initialize(split, context);
        while (reader.nextKeyValue()) {
          tiles.accept(
              WritableUtils.clone(reader.getCurrentKey(), conf),
              WritableUtils.clone(reader.getCurrentValue(), conf).raster());
        }
      }
    }
    return splits.size();
  }
}
