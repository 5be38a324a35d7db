package io.skytile.benchmarks.fits;

import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import nom.tam.fits.Fits;
import org.apache.hadoop.conf.Configuration;

/**
 * Times opening a FITS file and decoding its first image to floats, on one thread and from the page
 * cache: plain files beside a raw read and CFITSIO, Rice files beside CFITSIO.
 */
public final class Main {
  private static final Configuration CONF = new Configuration(false);
  private static final List<String> PEER = Commands.python("fits_decode.py");
  private static final double WARM_UP_SECONDS = 0.7;
  private static final int RUNS = 15;

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    try (Scratch scratch = Scratch.create()) {
      Commands.run(PEER, "make", scratch.folder());
      endRamp(scratch.resolve("float32.fits"));
      endRamp(scratch.resolve("uint16.fits"));
      Table table = new Table();
      for (String type : List.of("float32", "float64", "int32", "uint16")) {
        plain(table, type + ", 2048 x 1489", scratch.resolve(type + ".fits"));
        plain(table, type + ", 6144 x 5956", scratch.resolve("large-" + type + ".fits"));
      }
      asStored(table, scratch.resolve("large-uint16.fits"));
      inColumns(table, scratch.resolve("float32.fits"));
      rice(table, "Rice uint16", scratch.resolve("uint16.fits.fz"));
      rice(table, "Rice dithered float32", scratch.resolve("float32.fits.fz"));
      rice(
          table,
          "Rice, CTIO bias frame",
          Commands.DATA.resolve("fits/c4s_060126_182642_zri.fits.fz"));
      rice(
          table,
          "Rice, DECam frame",
          Commands.DATA.resolve("sky/DECam_00149774_40_DESX0332-2742.fits.fz"));
      headers(table, Commands.DATA.resolve("sky/decam-epochs/DEC-OBS04a.mini.fits"));
    }
  }

  /** A JVM converts its first samples of such a file mostly with the plain twin. */
  private static void endRamp(Path file) throws Exception {
    float[] pixels = pixelsFor(file);
    for (long read = 0; read < KernelChoice.LONG_RUN; read += pixels.length) {
      decode(file, pixels);
    }
  }

  private static void plain(Table table, String name, Path file) throws Exception {
    float[] pixels = pixelsFor(file);
    Timing ours = warm(() -> decode(file, pixels));
    table.row(name, ours, "raw read", rawRead(file), 0.5, load(file, pixels));
    table.row(name, ours, "CFITSIO", cfitsio(file, pixels), Double.NaN, load(file, pixels));
  }

  private static void rice(Table table, String name, Path file) throws Exception {
    if (Files.exists(file)) {
      float[] pixels = pixelsFor(file);
      Timing ours = warm(() -> decode(file, pixels));
      table.row(name, ours, "CFITSIO", cfitsio(file, pixels), 1, load(file, pixels));
    }
  }

  /** Floats take twice the bytes of this file; its own type takes as many as a raw read. */
  private static void asStored(Table table, Path file) throws Exception {
    byte[] samples = new byte[(int) Files.size(file)];
    Timing ours =
        warm(
            () -> {
              try (ImageFile open = open(file)) {
                ImageInfo image = open.images().get(0);
                open.reader(image).readStored(image.bounds(), 0, 1, samples);
              }
            });
    table.row(
        "uint16, 6144 x 5956, to uint16",
        ours,
        "raw read",
        rawRead(file),
        0.5,
        Load.ofBytes(2.0 * samples.length, 1));
  }

  private static Load load(Path file, float[] pixels) throws IOException {
    return Load.ofBytes(Files.size(file) + (double) Float.BYTES * pixels.length, 1);
  }

  private static Timing rawRead(Path file) throws Exception {
    ByteBuffer bytes = ByteBuffer.allocateDirect((int) Files.size(file));
    return warm(() -> readRaw(file, bytes));
  }

  private static void inColumns(Table table, Path file) throws Exception {
    float[] pixels = pixelsFor(file);
    Timing narrow = warm(() -> decode(file, pixels, 256));
    Timing raw = rawRead(file);
    table.row("float32, windows 256 wide", narrow, "raw read", raw, Double.NaN, load(file, pixels));
  }

  private static void headers(Table table, Path file) throws Exception {
    if (!Files.exists(file)) {
      return;
    }
    Timing theirs =
        warm(
            () -> {
              try (Fits fits = new Fits(file.toFile())) {
                fits.read();
              }
            });
    table.row(
        "headers of a DECam frame",
        warm(() -> open(file).close()),
        "nom-tam-fits",
        theirs,
        Double.NaN);
  }

  private static Timing warm(Timing.Work work) throws Exception {
    for (double spent = 0; spent < WARM_UP_SECONDS; ) {
      spent += Timing.seconds(work);
    }
    return Timing.measure(0, RUNS, work);
  }

  /** Also checks that both sides decoded the same pixels. */
  private static Timing cfitsio(Path file, float[] ours) throws IOException, InterruptedException {
    double[] printed =
        Commands.run(PEER, "time", file).lines().mapToDouble(Double::parseDouble).toArray();
    double sum = 0;
    for (float value : ours) {
      sum += value;
    }
    Agreement.require("The mean of " + file, sum / ours.length, printed[printed.length - 1], 1e-9);
    return Timing.of(Arrays.copyOf(printed, printed.length - 1));
  }

  private static ImageFile open(Path file) throws IOException {
    return ImageFiles.open(new org.apache.hadoop.fs.Path(file.toUri()), CONF);
  }

  private static float[] pixelsFor(Path file) throws IOException {
    try (ImageFile open = open(file)) {
      return new float[(int) open.images().get(0).bounds().area()];
    }
  }

  private static void decode(Path file, float[] pixels) throws IOException {
    decode(file, pixels, ImageInfo.MAX_SIDE);
  }

  private static void decode(Path file, float[] pixels, int windowWidth) throws IOException {
    try (ImageFile open = open(file)) {
      ImageReader reader = open.reader(open.images().get(0));
      Window image = reader.info().bounds();
      for (int x = 0; x < image.width(); x += windowWidth) {
        reader.read(
            new Window(x, 0, windowWidth, image.height()).intersection(image), 0, 1, pixels);
      }
    }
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
