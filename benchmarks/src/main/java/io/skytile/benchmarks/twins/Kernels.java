package io.skytile.benchmarks.twins;

import static io.skytile.benchmarks.twins.Hidden.call;
import static io.skytile.benchmarks.twins.Hidden.create;
import static io.skytile.benchmarks.twins.Hidden.result;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.solvers.internal.extract.detect.FilterKernel;
import io.skytile.solvers.internal.ops.filter.median.Median;
import io.skytile.solvers.internal.ops.filter.median.StoredPlane;
import io.skytile.solvers.internal.ops.kernel.Taps;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.solvers.internal.ops.warp.Kernel;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One call of each kernel, by name, on data that stay in the cache. Each goes through the method
 * that selects between the twins.
 */
public final class Kernels implements Supplier<Map<String, Runnable>> {
  private static final int ROW = 1024;

  /** A row, and room for the kernels that run past its end. */
  private static final int PADDED = ROW + 128;

  /** The samples that a reader converts at once. */
  private static final int RUN = 8192;

  private final Map<String, Runnable> calls = new LinkedHashMap<>();
  private final Random random = new Random(1);

  @Override
  public Map<String, Runnable> get() {
    endRamps("formats.internal.image.decode.SampleDecoder", "RAMPS");
    endRamps("formats.internal.image.decode.SampleDecoder", "LONG_RAMPS");
    endRamps("formats.internal.image.encode.SamplePacker", "RAMP");
    endRamps("formats.internal.tiff.BandPicker", "RAMP");
    endRamps("solvers.internal.ops.change.Decibels", "RAMP");
    endRamps("solvers.internal.ops.warp.TapSums", "CHOICE");
    reading();
    writing();
    background();
    detection();
    filters();
    medians();
    transforms();
    deconvolution();
    dictionaries();
    subtraction();
    resampling(Kernel.CUBIC, 4);
    resampling(Kernel.LANCZOS3, 6);
    return calls;
  }

  /** On a row of a patch that is turned by half a degree. */
  private void resampling(Kernel kernel, int taps) {
    String warp = "solvers.internal.ops.warp.";
    Window box = new Window(0, 0, 160, 160);
    double[] columns = {80, 64, 0, -0.5, 0, 0, 0, 0, 0};
    double[] rows = {80, 0.5, 0, 64, 0, 0, 0, 0, 0};
    Object patch = create(warp + "Patch", new Window(0, 0, 128, 128), columns, rows);
    Object at = create(warp + "RowPositions", taps, taps, 0.0);
    call(at, "set", patch, 0, 64, 128, 0.0, 0.0, box).run();
    Object table = result(warp + "WeightTable", "of", kernel, 1.0);
    Object sums = create(warp + "TapSums", table, table);
    calls.put(
        "warp: " + taps + "×" + taps + " taps",
        call(sums, "sum", floats((int) box.area()), 0, box.width(), at, new float[ROW]));
  }

  private void subtraction() {
    Object in = create("solvers.internal.ops.subtract.Sheet", 21, 21, 10);
    Object out = create("solvers.internal.ops.subtract.Sheet", 21, 21, 0);
    Object stencil = create("solvers.internal.ops.subtract.Stencil", 10);
    calls.put(
        "subtract: a kernel on its block",
        call(stencil, "apply", in, out, new Window(0, 0, 21, 21)));
  }

  private void reading() {
    convert("uint8", Encoding.of(SampleType.UINT8), BIG_ENDIAN);
    convert("uint16 of FITS", new Encoding(SampleType.INT16, 1, 32768, null), BIG_ENDIAN);
    convert("scaled int16 with nodata", new Encoding(SampleType.INT16, 0.5, 3, 7L), LITTLE_ENDIAN);
    convert("int32", Encoding.of(SampleType.INT32), BIG_ENDIAN);
    convert("big-endian float32", Encoding.of(SampleType.FLOAT32), BIG_ENDIAN);
    convert("float32 with nodata", new Encoding(SampleType.FLOAT32, 1, 0, -9999.0), LITTLE_ENDIAN);
    convert("float64", Encoding.of(SampleType.FLOAT64), BIG_ENDIAN);
    // Arrays of float64 take the plain twin.
    calls.remove("read: float64, decompressed");
    // Later JDKs swap with the plain twin.
    if (Runtime.version().feature() < 25) {
      swap(SampleType.INT16);
      swap(SampleType.INT32);
    }
    pick("one of 3 bands of 8 bits", 3, 1);
    pick("one of 2 bands of 32 bits", 2, 4);
  }

  private void swap(SampleType type) {
    byte[] in = bytes(RUN * type.bytes());
    byte[] out = new byte[in.length];
    calls.put(
        "read: swap the bytes of " + name(type),
        () -> SampleDecoder.toLittleEndian(in, 0, BIG_ENDIAN, type, out, 0, RUN));
  }

  /** Plain files are read into native memory, and decompressors fill arrays. */
  private void convert(String name, Encoding encoding, ByteOrder order) {
    byte[] array = bytes(RUN * encoding.type().bytes());
    ByteBuffer direct = ByteBuffer.allocateDirect(array.length).put(0, array);
    float[] out = new float[RUN];
    String samples = "formats.internal.image.decode.SampleDecoder";
    calls.put(
        "read: " + name + ", plain file",
        call(samples, "toFloats", direct, 0, order, encoding, out, 0, RUN));
    calls.put(
        "read: " + name + ", decompressed",
        call(samples, "toFloats", array, 0, order, encoding, out, 0, RUN));
  }

  private void pick(String name, int bands, int size) {
    byte[] in = bytes(RUN * bands * size);
    byte[] out = new byte[RUN * size];
    calls.put(
        "read: " + name,
        call("formats.internal.tiff.BandPicker", "pick", in, 0, bands, size, out, RUN));
  }

  private void writing() {
    Encoding encoding = new Encoding(SampleType.UINT16, 1, 0, 65535L);
    Object packer = create("formats.internal.image.encode.SamplePacker", "out.tif", encoding);
    calls.put(
        "write: round to uint16", call(packer, "pack", floats(ROW), 0, ROW, new byte[2 * ROW], 0));
  }

  private void background() {
    Object sky = pastRamp("solvers.internal.ops.background.SkyKernels");
    Object basis = create("solvers.internal.ops.background.SplineBasis", ROW, 64, ROW / 64, 0.5);
    calls.put("sky: clip", call(sky, "clip", floats(ROW), ROW, 0.02f, 0.98f, floats(ROW)));
    calls.put("sky: sums", call(sky, "sums", floats(4 * PADDED), 4 * ROW, new double[64]));
    calls.put("sky: block sums", call(sky, "blockSums", new int[ROW], ROW / 32, new int[ROW]));
    calls.put("sky: bins", call(sky, "bins", floats(ROW), ROW, 0.01f, 0.5f, 100, new int[ROW]));
    calls.put("sky: spline", call(sky, "spline", basis, floats(ROW), 0, ROW, floats(PADDED), 0));
    calls.put("sky: subtract", call(sky, "subtract", floats(PADDED), 0, floats(PADDED), 0, ROW));
  }

  private void detection() {
    Object row = pastRamp("solvers.internal.extract.detect.RowKernels");
    calls.put("detect: zero masked pixels", call(row, "zeroMasked", floats(PADDED), 0, ROW));
    for (int side : new int[] {3, 5}) {
      double[][] weights = new double[side][];
      Arrays.setAll(weights, y -> doubles(side));
      FilterKernel kernel = FilterKernel.normalised(weights);
      calls.put(
          "detect: filter " + side + "×" + side,
          call(row, "filter", rows(side, PADDED), kernel, floats(PADDED), ROW));
    }
    calls.put("detect: next above threshold", call(row, "nextAbove", floats(PADDED), 0, ROW, 2f));
  }

  private void filters() {
    String symmetric = "solvers.internal.ops.filter.Symmetric";
    int[] down = IntStream.range(0, 10).map(y -> y * ROW).toArray();
    float[] in = floats(10 * ROW);
    float[] weights = floats(5);
    float[] first = new float[ROW];
    float[] second = new float[ROW];
    calls.put("gaussian: one row", call(symmetric, "pass", in, 0, down, weights, first, 0, ROW));
    calls.put(
        "gaussian: two rows",
        call(symmetric, "passTwice", in, 0, down, weights, first, second, 0, ROW));
    calls.put(
        "gaussian: with missing pixels",
        call(symmetric, "maskedPass", in, 0, down, weights, first, second, ROW));

    String likeness = "solvers.internal.ops.filter.Likeness";
    calls.put("nlmeans: differences", call(likeness, "square", in, 0, 3, 2f, first, 0, ROW));
    calls.put(
        "nlmeans: weights", call(likeness, "add", in, 0, 3, floats(ROW), first, second, 0, ROW));

    double[] values = doubles(PADDED);
    int[] across = IntStream.range(0, 7).toArray();
    double[] taps = doubles(across.length);
    double[] sums = new double[ROW];
    calls.put("mean, lee: window sums", () -> Taps.sum(values, 0, across, taps, sums, 0, ROW));
    String decibels = "solvers.internal.ops.change.Decibels";
    double[] before = doubles(ROW);
    double[] after = doubles(ROW);
    Runnable pair = call(decibels, "pair", floats(ROW), floats(ROW), 0, before, after);
    Runnable ratios = call(decibels, "ofRatios", after, before);
    calls.put(
        "log-ratio",
        () -> {
          pair.run();
          ratios.run();
        });
  }

  /** The largest window and the deepest stack are the last that get a sorting network. */
  private void medians() {
    median(SampleType.UINT8, 3);
    for (SampleType type : new SampleType[] {SampleType.UINT16, SampleType.FLOAT32}) {
      for (int side : new int[] {3, 5, 25}) {
        median(type, side);
      }
    }
    for (int frames : new int[] {5, 2048}) {
      Object sorter = result("solvers.internal.ops.stack.PixelSorter", "fastest", frames);
      int run = (int) result(sorter, "run");
      float[][] stack = rows(frames, 64);
      Runnable[] runs = new Runnable[64 / run];
      Arrays.setAll(runs, i -> call(sorter, "sort", stack, i * run, run));
      calls.put(
          "stack: sort " + frames + " frames",
          () -> {
            for (Runnable sort : runs) {
              sort.run();
            }
          });
    }
  }

  private void median(SampleType type, int side) {
    Window tile = new Window(0, 0, 256, 32);
    byte[] samples = bytes((int) tile.area() * type.bytes());
    StoredPlane in = new StoredPlane(samples, 0, tile, tile);
    StoredPlane out = new StoredPlane(new byte[samples.length], 0, tile, tile);
    Median median = new Median(Encoding.of(type), new WindowSize(side, side));
    calls.put("median: " + side + "×" + side + " of " + name(type), () -> median.filter(in, out));
  }

  private void transforms() {
    for (String step : new String[] {"split", "join"}) {
      // Zeros, since repeating a butterfly in place would overflow.
      double[] re = new double[ROW];
      double[] im = new double[ROW];
      calls.put(
          "match: FFT " + step,
          call("solvers.internal.match.Butterflies", step, re, im, 0, ROW / 2, ROW / 2, 0.6, 0.8));
    }
    String centring = "solvers.internal.pca.Centring";
    double[] mean = doubles(187);
    calls.put(
        "pca: centre to doubles",
        call(centring, "subtract", floats(256), 0, mean, doubles(256), 0));
    calls.put(
        "pca: centre to floats", call(centring, "subtract", floats(256), 0, mean, floats(256), 0));
  }

  /** On one line of 41 pixels, or a few, in each of 16 stamps. */
  private void deconvolution() {
    String type = "solvers.internal.deconvolve.LaneKernels";
    Object lanes = result(type, "best");
    int line = 41 * 16;
    int size = 4 * line;
    Object matrix = create(type + "$Matrix", floats(21 * 21), 21, 21);
    Object steps = create(type + "$Steps", 16, line);
    float[] a = floats(size);
    float[] b = floats(size);
    float[] out = new float[size];
    float[] identity = new float[size];
    Arrays.fill(identity, 0, size / 4, 1);
    calls.put(
        "deconvolve: multiply",
        call(lanes, "multiply", matrix, floats(21 * line), 0, floats(21 * line), 0, line));
    calls.put("deconvolve: butterfly", call(lanes, "butterfly", a, steps, out, steps, 41, 4));
    calls.put("deconvolve: smooth", call(lanes, "smooth", a, out, line, 32));
    calls.put("deconvolve: add", call(lanes, "add", a, 0.5f, b, out));
    calls.put("deconvolve: filter", call(lanes, "filter", floats(size), identity, 1f, size / 4));
    calls.put("deconvolve: primal", call(lanes, "primal", floats(size), a, b, 0.5f, 0.8f, out));
    calls.put("deconvolve: dual", call(lanes, "dual", a, floats(size), b, floats(size), 1f, 0.8f));
    calls.put("deconvolve: cost", call(lanes, "absoluteDot", a, b));
  }

  /** On a block of 48 samples. */
  private void dictionaries() {
    String steps = "solvers.internal.scdl.Steps";
    int size = 64 * 48;
    Object matrix = create("solvers.internal.scdl.PackedMatrix", 24, 64, floats(24 * 64));
    Object admm = create("solvers.internal.scdl.Admm", 0.1f, 1f, 1f);
    float[][] state = rows(5, size);
    calls.put("scdl: product", call(matrix, "addProduct", floats(size), floats(24 * 48)));
    calls.put(
        "scdl: advance",
        call(steps, "advance", admm, state[0], state[1], state[2], state[3], state[4]));
    calls.put("scdl: shrink", call(steps, "shrink", 0.1f, 1f, floats(size), floats(size)));
  }

  private static Object pastRamp(String kernels) {
    call(kernels, "forPixels", Integer.MAX_VALUE).run();
    return result(kernels, "forPixels", 0);
  }

  /** Lets a class's choices believe that they have seen enough work for their vector twins. */
  private static void endRamps(String owner, String field) {
    try {
      Field declared = Class.forName("io.skytile." + owner).getDeclaredField(field);
      declared.setAccessible(true);
      Object value = declared.get(null);
      for (Object ramp : value instanceof Object[] all ? all : new Object[] {value}) {
        ((KernelChoice) ramp).useVector(Integer.MAX_VALUE);
      }
    } catch (ReflectiveOperationException moved) {
      throw new LinkageError(owner + "." + field, moved);
    }
  }

  private static String name(SampleType type) {
    return type.name().toLowerCase(Locale.ROOT);
  }

  /** Bytes that make normal, finite floats in either order. */
  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (0x39 + random.nextInt(12));
    }
    return bytes;
  }

  private float[] floats(int length) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = random.nextFloat();
    }
    return values;
  }

  private float[][] rows(int count, int length) {
    return IntStream.range(0, count).mapToObj(row -> floats(length)).toArray(float[][]::new);
  }

  private double[] doubles(int length) {
    return random.doubles(length).toArray();
  }
}
