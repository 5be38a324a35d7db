package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.demo.SyntheticFrames;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.tiling.Window;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class LargeImageIT {
  private static final int SIDE = 30_000;
  private static final int SOURCES = 295_000;

  @Test
  void aBillionPixelsAreExtractedInAGigabyteOfHeap(@TempDir Path folder) throws Exception {
    Path image = folder.resolve("mosaic.fits");
    SyntheticFrames.write(
        new Configuration(),
        new org.apache.hadoop.fs.Path(image.toUri()),
        new Window(0, 0, SIDE, SIDE),
        0,
        new SyntheticSky(SIDE, SIDE, SOURCES, 1)::render);

    Shared.run(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "@" + Shared.ROOT.resolve("conf/jvm.options"),
        "-Xmx1g",
        "-cp",
        Shared.ROOT.resolve("cli/target/skytile.jar")
            + ":"
            + Shared.ROOT.resolve("cli/target/lib/*"),
        "io.skytile.cli.Main",
        "extract",
        image,
        "-o",
        folder.resolve("c.csv"));

    // Close pairs of faint sources stay unresolved.
    assertThat(rows(folder.resolve("c.csv")).size()).isBetween(SOURCES * 9 / 10, SOURCES);
  }
}
