package io.skytile.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundleInputFormatTest {
  private final Configuration conf = new Configuration();
  @TempDir Path folder;

  @Test
  void givesTheSameTileOfImagesWithDifferentLayouts() throws Exception {
    List<Path> files =
        List.of(
            StoredImage.random(90, 70, 1, SampleType.FLOAT32, 1).write(folder.resolve("a.fits")),
            StoredImage.random(90, 70, 3, SampleType.UINT8, 2)
                .with(new Compression(Codec.DEFLATE, 0))
                .write(folder.resolve("b.tif")),
            StoredImage.random(90, 70, 2, SampleType.INT16, 3).write(folder.resolve("c.img")),
            StoredImage.random(90, 70, 1, SampleType.INT32, 4).write(folder.resolve("d.fits.fz")));
    ImageInputFormat.setInputs(conf, files.stream().map(Path::toString).toArray(String[]::new));
    ImageInputFormat.setTileSize(conf, new TileSize(50, 9));
    ImageInputFormat.setHalo(conf, 2);
    conf.setLong("fs.local.block.size", 5000);
    List<TileKey> keys = new ArrayList<>();
    List<BundleWritable> bundles = new ArrayList<>();

    int splits =
        readAll(
            (key, bundle) -> {
              keys.add(key);
              bundles.add(WritableUtils.clone(bundle, conf));
            });

    assertThat(splits).isGreaterThan(4);
    int[] owners = new int[90 * 70];
    for (int i = 0; i < keys.size(); i++) {
      Window core = keys.get(i).tile().core();
      for (int pixel = 0; pixel < core.area(); pixel++) {
        owners[(core.y() + pixel / core.width()) * 90 + core.x() + pixel % core.width()]++;
      }
      for (int image = 0; image < files.size(); image++) {
        Raster expected = read(files.get(image), core.grow(2, 2, new Window(0, 0, 90, 70)));
        assertArrayEquals(expected.samples(), bundles.get(i).rasters().get(image).samples());
      }
    }
    assertThat(owners).containsOnly(1);
  }

  @Test
  void namesBothImagesWhenSizesDiffer() throws IOException {
    StoredImage.random(9, 7, 1, SampleType.UINT8, 1).write(folder.resolve("a.fits"));
    StoredImage.random(9, 8, 1, SampleType.UINT8, 1).write(folder.resolve("b.fits"));
    ImageInputFormat.setInputs(conf, folder.toString());
    assertThatThrownBy(() -> readAll((key, bundle) -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a.fits", "b.fits", "9x7", "9x8");
  }

  @Test
  void keepsFewOfSixHundredFilesOpen() throws Exception {
    assumeTrue(ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean);
    UnixOperatingSystemMXBean system =
        (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    Path first = StoredImage.random(8, 6, 1, SampleType.INT16, 1).write(folder.resolve("0.fits"));
    for (int frame = 1; frame < 600; frame++) {
      Files.copy(first, folder.resolve(frame + ".fits"));
    }
    ImageInputFormat.setInputs(conf, folder.toString());
    ImageInputFormat.setTileSize(conf, new TileSize(8, 2));
    readAll((key, bundle) -> assertThat(bundle.rasters()).hasSize(600));
    long before = system.getOpenFileDescriptorCount();
    List<Long> open = new ArrayList<>();

    readAll((key, bundle) -> open.add(system.getOpenFileDescriptorCount() - before));

    assertThat(open).hasSize(3).allMatch(count -> count <= 9);
    assertThat(system.getOpenFileDescriptorCount()).isLessThanOrEqualTo(before);
  }

  /** Passes each split through its serialised form, and returns how many there were. */
  private int readAll(BiConsumer<TileKey, BundleWritable> records) throws Exception {
    TaskAttemptContext context = new TaskAttemptContextImpl(conf, new TaskAttemptID());
    BundleInputFormat format = new BundleInputFormat();
    List<InputSplit> splits = format.getSplits(context);
    for (InputSplit planned : splits) {
      ImageSplit split = WritableUtils.clone((ImageSplit) planned, conf);
      try (RecordReader<TileKey, BundleWritable> reader =
          format.createRecordReader(split, context)) {
        reader.initialize(split, context);
        while (reader.nextKeyValue()) {
          records.accept(reader.getCurrentKey(), reader.getCurrentValue());
        }
      }
    }
    return splits.size();
  }

  private Raster read(Path file, Window window) throws IOException {
    try (ImageFile open = ImageFiles.open(StoredImage.path(file), conf)) {
      return open.reader(open.images().get(0)).read(window);
    }
  }
}
