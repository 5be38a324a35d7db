package io.skytile.formats.internal.plan;

import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.ImageInputFormat;
import io.skytile.formats.TileKey;
import io.skytile.formats.TileWritable;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each pixel, which holds a number of its own, has one owner wherever a block ends. */
class SplitOwnershipTest {
  private static final int WIDTH = 50;
  private static final int HEIGHT = 400;
  private static final int ROW_BYTES = 4 * WIDTH;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"plain.fits, 2880", "rice.fits, 8960", "envi.hdr, 77"})
  void atTheHeaderPlusOneRowGiveOrTakeAByte(String name, int header) throws Exception {
    Path file = write(name);
    for (int size :
        new int[] {
          97,
          header - 1,
          header,
          header + 1,
          header + ROW_BYTES - 1,
          header + ROW_BYTES,
          header + ROW_BYTES + 1
        }) {
      Configuration conf = new Configuration(false);
      conf.setInt("fs.local.block.size", size);
      ImageInputFormat.setInputs(conf, file.toString());
      ImageInputFormat.setTileSize(conf, TileSize.parse("32x7"));
      ImageInputFormat.setHalo(conf, 3);
      TaskAttemptContext context = new TaskAttemptContextImpl(conf, new TaskAttemptID());
      List<InputSplit> splits = new ImageInputFormat().getSplits(context);
      int[] owners = new int[WIDTH * HEIGHT];
      for (InputSplit split : splits) {
        countOwners(split, context, owners);
      }
      assertThat(splits).as("splits at blocks of " + size).hasSizeGreaterThan(1);
      assertThat(owners).as("owners at blocks of " + size).containsOnly(1);
    }
  }

  private static void countOwners(InputSplit split, TaskAttemptContext context, int[] owners)
      throws Exception {
    try (RecordReader<TileKey, TileWritable> tiles =
        new ImageInputFormat().createRecordReader(split, context)) {
      tiles.initialize(split, context);
      while (tiles.nextKeyValue()) {
        Raster raster = tiles.getCurrentValue().raster();
        Window core = tiles.getCurrentKey().tile().core();
        for (int y = core.y(); y < core.bottom(); y++) {
          for (int x = core.x(); x < core.right(); x++) {
            owners[(int) raster.get(x, y)]++;
          }
        }
      }
    }
  }

  private Path write(String name) throws IOException {
    Path file = folder.resolve(name);
    byte[] data = samples(32, rows(0, HEIGHT));
    if (name.equals("plain.fits")) {
      return Files.write(file, new FitsBuilder().image(32, axes(WIDTH, HEIGHT), data, "").bytes());
    }
    if (name.equals("rice.fits")) {
      List<byte[]> tiles =
          IntStream.range(0, HEIGHT).mapToObj(y -> FitsBuilder.rice(rows(y, y + 1))).toList();
      return Files.write(
          file,
          new FitsBuilder().tiles(32, axes(WIDTH, HEIGHT), tiles, "ZCMPTYPE='RICE_1'").bytes());
    }
    byte[] shifted = new byte[77 + data.length];
    System.arraycopy(data, 0, shifted, 77, data.length);
    Files.write(folder.resolve("envi.img"), shifted);
    return Files.writeString(
        file, "ENVI\nsamples=50\nlines=400\nbands=1\ndata type=3\nbyte order=1\nheader offset=77");
  }

  /** Numbers in a scrambled order, so that the Rice heap spans several blocks. */
  private static long[] rows(int first, int end) {
    return LongStream.range((long) first * WIDTH, (long) end * WIDTH)
        .map(i -> i * 7919 % (WIDTH * HEIGHT))
        .toArray();
  }
}
