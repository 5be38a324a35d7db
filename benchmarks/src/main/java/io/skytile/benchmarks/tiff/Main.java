package io.skytile.benchmarks.tiff;

import com.github.jaiimageio.impl.plugins.tiff.TIFFImageReaderSpi;
import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Times opening a TIFF file and decoding it whole, on one thread and from the page cache, beside a
 * raw read, GDAL and JAI ImageIO. An argument keeps the cases whose names contain it.
 */
public final class Main {
  private static final Configuration CONF = new Configuration(false);
  private static final List<String> PEER = Commands.python("tiff_decode.py");
  private static final double WARM_UP_SECONDS = 0.6;
  private static final double MEASURED_SECONDS = 0.3;
  private static final int LEAST_RUNS = 5;

  /** The sample kernels are compiled once for the JVM, which takes longer than one warm-up. */
  private static final int PLAIN_WARM_UPS = 25;

  /** A type of the peer's script, and then GDAL's creation options. */
  private static final List<String> CASES =
      List.of(
          "float32",
          "uint16",
          "uint16 TILED=YES",
          "rgb",
          "uint16 COMPRESS=LZW",
          "uint16 COMPRESS=LZW PREDICTOR=2 TILED=YES",
          "float32 COMPRESS=LZW PREDICTOR=3",
          "rgb COMPRESS=LZW PREDICTOR=2",
          "uint16 COMPRESS=DEFLATE",
          "uint16 COMPRESS=DEFLATE PREDICTOR=2 TILED=YES",
          "float32 COMPRESS=DEFLATE TILED=YES",
          "float32 COMPRESS=DEFLATE PREDICTOR=3 TILED=YES",
          "rgb COMPRESS=DEFLATE PREDICTOR=2 TILED=YES",
          "uint16 COMPRESS=ZSTD PREDICTOR=2 TILED=YES");

  private static final List<String> REAL_FILES =
      List.of("rgb_lzw.tif", "cog_nonearth.tif", "cog_int16.tif", "L7_ETMs.tif");

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    String wanted = arguments.length == 0 ? "" : arguments[0];
    Table table = new Table();
    try (Scratch scratch = Scratch.create()) {
      for (String options : CASES) {
        boolean plain = !options.contains("COMPRESS");
        String name = plain ? "plain " + options : options.replace("COMPRESS=", "");
        if (name.contains(wanted)) {
          Path file = scratch.resolve("scene.tif");
          Commands.run(PEER, "make", file, List.of(options.split(" ")));
          compare(table, name, file, plain);
        }
      }
    }
    for (String name : REAL_FILES) {
      Path file = Commands.DATA.resolve("tiff").resolve(name);
      if (name.contains(wanted) && Files.exists(file)) {
        compare(table, name, file, false);
      }
    }
  }

  private static void compare(Table table, String name, Path file, boolean plain) throws Exception {
    ImageInfo image;
    try (ImageFile open = open(file)) {
      image = open.images().get(0);
    }
    float[] pixels = new float[(int) image.bounds().area() * image.bands()];
    byte[] stored = new byte[pixels.length * image.encoding().type().bytes()];
    Timing.Work toFloats =
        () -> {
          try (ImageFile open = open(file)) {
            open.reader(open.images().get(0)).read(image.bounds(), 0, image.bands(), pixels);
          }
        };
    Timing.measure(plain ? PLAIN_WARM_UPS : 0, 1, toFloats);
    Timing floats = warm(toFloats);
    Timing samples =
        warm(
            () -> {
              try (ImageFile open = open(file)) {
                open.reader(open.images().get(0))
                    .readStored(image.bounds(), 0, image.bands(), stored);
              }
            });
    Load storedLoad = Load.ofBytes((double) Files.size(file) + stored.length, 1);
    Load floatLoad = Load.ofBytes(Files.size(file) + (double) Float.BYTES * pixels.length, 1);
    if (plain) {
      ByteBuffer bytes = ByteBuffer.allocateDirect((int) Files.size(file));
      Timing raw = warm(() -> readRaw(file, bytes));
      table.row(name + ", as stored", samples, "raw read", raw, 0.5, storedLoad);
      table.row(name + ", to floats", floats, "raw read", raw, 0.5, floatLoad);
    }
    table.row(
        name + ", to floats",
        floats,
        "GDAL",
        gdal(file, pixels, image),
        plain ? Double.NaN : 1,
        floatLoad);
    BufferedImage ready;
    try {
      ready = readWithJai(file, null);
    } catch (IOException | RuntimeException unsupported) {
      // JAI lacks BigTIFF, Zstd and every predictor above 8 bits.
      return;
    }
    table.row(
        name + ", as stored", samples, "JAI", warm(() -> readWithJai(file, ready)), 2, storedLoad);
  }

  private static Timing warm(Timing.Work work) throws Exception {
    double last = 0;
    for (double spent = 0; spent < WARM_UP_SECONDS; spent += last) {
      last = Timing.seconds(work);
    }
    return Timing.measure(0, Math.max(LEAST_RUNS, (int) (MEASURED_SECONDS / last)), work);
  }

  /** Also checks that both sides decoded the same pixels; GDAL leaves nodata as it is. */
  private static Timing gdal(Path file, float[] ours, ImageInfo image)
      throws IOException, InterruptedException {
    double[] printed =
        Commands.run(PEER, "time", file).lines().mapToDouble(Double::parseDouble).toArray();
    Number nodata = image.encoding().nodata();
    double sum = 0;
    for (float value : ours) {
      sum += Float.isNaN(value) && nodata != null ? nodata.floatValue() : value;
    }
    Agreement.require("The mean of " + file, sum / ours.length, printed[printed.length - 1], 1e-9);
    return Timing.of(Arrays.copyOf(printed, printed.length - 1));
  }

  private static BufferedImage readWithJai(Path file, @Nullable BufferedImage ready)
      throws IOException {
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance();
    try (ImageInputStream in = new FileImageInputStream(file.toFile())) {
      reader.setInput(in);
      ImageReadParam options = reader.getDefaultReadParam();
      options.setDestination(ready);
      return reader.read(0, options);
    } finally {
      reader.dispose();
    }
  }

  private static ImageFile open(Path file) throws IOException {
    return ImageFiles.open(new org.apache.hadoop.fs.Path(file.toUri()), CONF);
  }

  /** The least that any reader does: the kernel copies the file into memory that is ready. */
  private static void readRaw(Path file, ByteBuffer bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      bytes.clear();
      while (bytes.hasRemaining()) {
        channel.read(bytes);
      }
    }
  }
}
