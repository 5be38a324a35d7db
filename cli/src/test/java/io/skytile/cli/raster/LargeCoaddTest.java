package io.skytile.cli.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.cli.Main;
import io.skytile.cli.testing.PlacedImages;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs whose samples would not fit the heap of 1 GB that they are given. */
@Tag("long")
class LargeCoaddTest {
  @TempDir Path folder;

  private static String confined(Object... words) throws Exception {
    List<Object> command = new ArrayList<>(List.of(Shared.program("prlimit"), "--nofile=512"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.add("@" + Shared.ROOT.resolve("conf/jvm.options"));
    command.addAll(
        List.of("-Xmx1g", "-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(words));
    return Shared.run(command.toArray());
  }

  private static float[] read(Path file, Window window) throws IOException {
    try (ImageFile image = ImageFiles.open(StoredImage.path(file), StoredImage.CONF)) {
      return image.reader(image.images().get(0)).read(window).samples();
    }
  }

  @Test
  void medianOfAThousandFrames() throws Exception {
    Path distinct = PlacedImages.frames(folder.resolve("distinct"), 5, 520);
    Path deep = Files.createDirectory(folder.resolve("deep"));
    for (int i = 0; i < 1000; i++) {
      Files.createLink(deep.resolve(i + ".fits"), distinct.resolve("frame-" + i % 5 + ".fits"));
    }
    List<Path> results = List.of(folder.resolve("five.fits"), folder.resolve("thousand.fits"));
    confined("coadd", distinct, "--combine=median", "-o", results.get(0));
    assertThat(confined("coadd", deep, "--combine=median", "-o", results.get(1)))
        .contains("from 1000 images");
    Window middle = new Window(100, 100, 300, 300);
    assertArrayEquals(read(results.get(0), middle), read(results.get(1), middle));
  }

  @Test
  void mosaicOfThirtyThousandPixelsASide() throws Exception {
    Path scenes = Files.createDirectory(folder.resolve("scenes"));
    StoredImage scene = StoredImage.random(2000, 2000, 1, SampleType.FLOAT32, 1);
    for (int i = 0; i < 15; i++) {
      PlacedImages.scene(scene, 32633, 3e5 + 20_000 * i, 5e6 - 20_000 * i, 10)
          .write(scenes.resolve(i + ".tif"));
    }
    Path mosaic = folder.resolve("mosaic.tif");
    assertThat(confined("mosaic", scenes, "-o", mosaic, "--compress=zstd"))
        .contains("30000 x 30000");
    assertArrayEquals(
        read(scenes.resolve("14.tif"), new Window(0, 1900, 2000, 100)),
        read(mosaic, new Window(28_000, 29_900, 2000, 100)));
    assertThat(read(mosaic, new Window(0, 29_999, 1, 1))[0]).isNaN();
  }
}
