package io.skytile.solvers.internal.median;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.solvers.internal.kernel.WindowSize;
import io.skytile.solvers.internal.output.ImageOperation;
import io.skytile.solvers.internal.raster.Doubles;
import io.skytile.solvers.internal.raster.OutputType;
import io.skytile.solvers.internal.raster.TileLoop;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Writes an image's median. Scaling keeps the order of samples, so stored samples are filtered as
 * they are, unless the result has another type.
 */
public final class MedianOperation implements ImageOperation {
  private static final long serialVersionUID = 1;
  private static final Window WARM_UP_TILE = new Window(0, 0, 2048, 32);
  private static final long WARM_UP_NANOS = 400_000_000;

  private final WindowSize size;
  private final OutputType type;
  private final @Nullable TileSize asked;

  /** That of the last result described, which is the only input's if there is only one. */
  private transient @Nullable Encoding expected;

  public MedianOperation(WindowSize size, OutputType type, @Nullable TileSize asked) {
    this.size = size;
    this.type = type;
    this.asked = asked;
  }

  @Override
  public ImageSpec result(ImageInfo image) {
    expected = working(image);
    return keepsSamples(image) ? ImageSpec.like(image) : type.specOfFilter(image);
  }

  @Override
  public int haloRows() {
    return size.haloRows();
  }

  /** Vector loops are very slow until they are compiled, so let that happen during start-up. */
  public void warmUp() {
    if (expected != null && size.area() < WARM_UP_TILE.width()) {
      Median median = new Median(Encoding.of(expected.type()), size);
      byte[] samples = new byte[(int) WARM_UP_TILE.area() * expected.type().bytes()];
      StoredPlane zeros = new StoredPlane(samples, 0, WARM_UP_TILE, WARM_UP_TILE);
      for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
        median.filter(zeros, zeros);
      }
    }
  }

  @Override
  public void write(OpenRegion region, TileSize withoutHalo, RunWriter out) throws IOException {
    ImageInfo image = region.reader().info();
    Encoding working = working(image);
    int bands = image.bands();
    long pixelBytes = (long) bands * working.type().bytes();
    TileSize cores = TileLoop.size(asked, result(image), bands, size.haloColumns(), haloRows());
    Median median = new Median(working, size);
    byte[] in = new byte[0];
    byte[] medians = new byte[0];
    for (Tile tile :
        new TileGrid(image.bounds(), region.rows(), cores, size.haloColumns(), haloRows())) {
      Window padded = tile.padded();
      Window core = tile.core();
      in = atLeast(in, padded.area() * pixelBytes);
      medians = atLeast(medians, core.area() * pixelBytes);
      read(region.reader(), padded, in);
      for (int band = 0; band < bands; band++) {
        median.filter(
            new StoredPlane(in, band * (int) padded.area(), padded, image.bounds()),
            new StoredPlane(medians, band * (int) core.area(), core, image.bounds()));
      }
      store(image, core, medians, out);
    }
  }

  private boolean keepsSamples(ImageInfo image) {
    return type.type() == null && !image.encoding().type().isComplex();
  }

  /** The encoding that is filtered: the image's own, or floats that are wide enough. */
  private Encoding working(ImageInfo image) {
    if (keepsSamples(image)) {
      return image.encoding();
    }
    SampleType result = type.type() == null ? SampleType.FLOAT32 : type.type();
    boolean narrow = result == SampleType.FLOAT32 || result.bytes() <= Short.BYTES;
    return Encoding.of(narrow ? SampleType.FLOAT32 : SampleType.FLOAT64);
  }

  private void read(ImageReader reader, Window window, byte[] in) throws IOException {
    ImageInfo image = reader.info();
    if (keepsSamples(image)) {
      reader.readStored(window, 0, image.bands(), in);
    } else if (working(image).type() == SampleType.FLOAT32) {
      view(in).asFloatBuffer().put(reader.read(window).samples());
    } else {
      Doubles doubles = new Doubles();
      double[] values = new double[(int) window.area()];
      for (int band = 0; band < image.bands(); band++) {
        doubles.read(reader, window, band, values, 0);
        view(in).asDoubleBuffer().put(band * values.length, values);
      }
    }
  }

  private void store(ImageInfo image, Window core, byte[] medians, RunWriter out)
      throws IOException {
    if (keepsSamples(image)) {
      out.writeStored(core, medians);
    } else if (working(image).type() == SampleType.FLOAT32) {
      Raster values = Raster.allocate(core, image.bands());
      view(medians).asFloatBuffer().get(values.samples());
      out.write(values);
    } else {
      double[] values = new double[(int) core.area() * image.bands()];
      view(medians).asDoubleBuffer().get(values);
      out.write(core, values);
    }
  }

  private static ByteBuffer view(byte[] samples) {
    return ByteBuffer.wrap(samples).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] atLeast(byte[] buffer, long length) {
    return buffer.length >= length ? buffer : new byte[Math.toIntExact(length)];
  }
}
