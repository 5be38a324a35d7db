package io.skytile.cli.raster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.testing.Noise;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RasterSeamsTest {
  private static final String SMALL_BLOCKS = " -D fs.local.block.size=60000";

  @TempDir static Path folder;

  @BeforeAll
  static void writeDates() throws IOException {
    Files.createDirectory(folder.resolve("plain"));
    for (String name : List.of("a", "b", "c")) {
      noise(151, 97, 0.004, name.charAt(0)).write(folder.resolve("plain/" + name + ".fits"));
    }
    noise(9, 10, 0, 1).write(folder.resolve("template.fits"));
    Run.in(folder, "ingest ~/plain -o ~/set --halo 3 --block-size 40000").ends(0);
  }

  /** {@code $} stands for the folder of the dates. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "filter median $/a.fits --size 7x5",
        "filter mean $/a.fits --size 5x9",
        "filter gaussian $/a.fits --sigma 1.7",
        "filter sobel $/a.fits",
        "filter lee $/a.fits --size 7 --looks 200",
        "filter nlmeans $/a.fits --sigma 1 --size 7",
        "calc log(a)/b+c[2] $",
        "change $/a.fits $/b.fits --method log-ratio --size 5 --db",
        "change $/a.fits $/b.fits --method log-ratio --threshold otsu",
        "stack median $",
        "stack clipped-mean $ --weights $",
        "match $ --template ~/template.fits --threshold 0.1"
      })
  void resultsAreTheSameToTheBitHoweverTheWorkIsCut(String command) throws IOException {
    byte[] whole = result(command.replace("$", "~/plain"));
    assertThat(whole).hasSizeGreaterThan(2000);
    assertArrayEquals(
        whole,
        result(
            command.replaceAll("\\$/(.)\\.fits", "~/set[$1]").replace("$", "~/set")
                + " --tile 13x5"));
    assertArrayEquals(
        whole, result(command.replace("$", "~/plain") + " --tile 70x31" + SMALL_BLOCKS));
  }

  private static byte[] result(String command) throws IOException {
    String name = command.startsWith("match") ? "out.csv" : "out.tif";
    Run.in(folder, command + " --overwrite -o ~/" + name).ends(0);
    return name.endsWith(".csv")
        ? Files.readString(folder.resolve(name)).replaceAll("(?m)^[^,]*", "").getBytes(UTF_8)
        : StoredImage.read(folder.resolve(name)).samples();
  }

  private static StoredImage noise(int width, int height, double missing, long seed) {
    ByteBuffer samples = ByteBuffer.allocate(8 * width * height).order(ByteOrder.LITTLE_ENDIAN);
    samples.asFloatBuffer().put(Noise.floats(2 * width * height, missing, seed));
    Encoding floats = Encoding.of(SampleType.FLOAT32);
    return new StoredImage(ImageSpec.of(width, height, 2, floats, Metadata.NONE), samples.array());
  }
}
