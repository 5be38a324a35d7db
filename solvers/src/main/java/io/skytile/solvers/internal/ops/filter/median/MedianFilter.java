package io.skytile.solvers.internal.ops.filter.median;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.Doubles;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An image's median. Scaling keeps the order of samples, so stored samples are filtered as they
 * are, unless the result has another type.
 */
public record MedianFilter(WindowSize size, OutputType type) implements Operation {
  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    return keepsSamples(inputs.get(0))
        ? inputs.get(0)
        : type.ofFilter(inputs.get(0), Meaning.values());
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) {
    return new Medians(this, inputs.get(0));
  }

  @Override
  public int haloRows() {
    return size.haloRows();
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

  private static final class Medians extends ComputedImage {
    private final ImageSource input;
    private final WindowSize size;
    private final boolean keepsSamples;
    private final Encoding working;
    private @Nullable Median median;
    private byte[] in = new byte[0];
    private byte[] medians = new byte[0];

    Medians(MedianFilter filter, ImageSource input) {
      super(filter.describe(List.of(input.info())));
      this.input = input;
      size = filter.size();
      keepsSamples = filter.keepsSamples(input.info());
      working = filter.working(input.info());
    }

    @Override
    public TileSize tileSize() {
      return tileSize(info().bands(), size.haloColumns(), size.haloRows());
    }

    @Override
    protected TileValues compute(Window core) throws IOException {
      Window image = info().bounds();
      Window padded = core.grow(size.haloColumns(), size.haloRows(), image);
      long pixelBytes = (long) info().bands() * working.type().bytes();
      median = median == null ? new Median(working, size) : median;
      in = atLeast(in, padded.area() * pixelBytes);
      medians = atLeast(medians, core.area() * pixelBytes);
      load(padded);
      for (int band = 0; band < info().bands(); band++) {
        median.filter(
            new StoredPlane(in, band * (int) padded.area(), padded, image),
            new StoredPlane(medians, band * (int) core.area(), core, image));
      }
      return values(core);
    }

    private void load(Window window) throws IOException {
      if (keepsSamples) {
        input.readStored(window, 0, info().bands(), in);
      } else if (working.type() == SampleType.FLOAT32) {
        view(in).asFloatBuffer().put(input.read(window).samples());
      } else {
        Doubles doubles = new Doubles();
        double[] values = new double[(int) window.area()];
        for (int band = 0; band < info().bands(); band++) {
          doubles.read(input, window, band, values, 0);
          view(in).asDoubleBuffer().put(band * values.length, values);
        }
      }
    }

    private TileValues values(Window core) {
      if (keepsSamples) {
        return new TileValues.Stored(core, medians, working.type().bytes());
      } else if (working.type() == SampleType.FLOAT32) {
        Raster values = Raster.allocate(core, info().bands());
        view(medians).asFloatBuffer().get(values.samples());
        return new TileValues.Floats(values);
      }
      double[] values = new double[(int) core.area() * info().bands()];
      view(medians).asDoubleBuffer().get(values);
      return new TileValues.Precise(core, values);
    }

    private static ByteBuffer view(byte[] samples) {
      return ByteBuffer.wrap(samples).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] atLeast(byte[] buffer, long length) {
      return buffer.length >= length ? buffer : new byte[Math.toIntExact(length)];
    }
  }
}
