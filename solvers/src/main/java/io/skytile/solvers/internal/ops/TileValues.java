package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.image.encode.SamplePacker;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;

/**
 * A computed tile with all its bands, band after band and row after row, in the form that the
 * operation has it. The arrays are reused for the next tile.
 */
public sealed interface TileValues {
  Window window();

  void writeTo(RunWriter out) throws IOException;

  /** Stores a run of its samples in an encoding. */
  void pack(SamplePacker packer, int from, int count, byte[] out, int at) throws IOException;

  /** Physical values. */
  record Floats(Raster raster) implements TileValues {
    @Override
    public Window window() {
      return raster.window();
    }

    @Override
    public void writeTo(RunWriter out) throws IOException {
      out.write(raster);
    }

    @Override
    public void pack(SamplePacker packer, int from, int count, byte[] out, int at)
        throws IOException {
      packer.pack(raster.samples(), from, count, out, at);
    }
  }

  /** Physical values in double precision. */
  record Precise(Window window, double[] values) implements TileValues {
    @Override
    public void writeTo(RunWriter out) throws IOException {
      out.write(window, values);
    }

    @Override
    public void pack(SamplePacker packer, int from, int count, byte[] out, int at)
        throws IOException {
      packer.pack(values, from, count, out, at);
    }
  }

  /** Little-endian samples in the image's own encoding, each of so many bytes. */
  record Stored(Window window, byte[] samples, int size) implements TileValues {
    @Override
    public void writeTo(RunWriter out) throws IOException {
      out.writeStored(window, samples);
    }

    @Override
    public void pack(SamplePacker packer, int from, int count, byte[] out, int at) {
      System.arraycopy(samples, from * size, out, at, count * size);
    }
  }
}
