package io.skytile.formats;

import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.hadoop.io.Writable;

/** A tile's physical values, halo included. The InputFormats make a new one for each record. */
public final class TileWritable implements Writable, Serializable {
  private static final long serialVersionUID = 1;
  private static final int CHUNK_SAMPLES = 1 << 14;

  private Raster raster;

  /** For Hadoop, which then calls {@link #readFields}. */
  public TileWritable() {
    this(Raster.allocate(new Window(0, 0, 1, 1), 1));
  }

  public TileWritable(Raster raster) {
    this.raster = raster;
  }

  public Raster raster() {
    return raster;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    WindowCodec.write(raster.window(), out);
    out.writeInt(raster.bands());
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK_SAMPLES * Float.BYTES);
    int done = 0;
    while (done < sampleCount()) {
      int count = Math.min(CHUNK_SAMPLES, sampleCount() - done);
      chunk.asFloatBuffer().put(raster.samples(), done, count);
      out.write(chunk.array(), 0, count * Float.BYTES);
      done += count;
    }
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    raster = Raster.allocate(WindowCodec.read(in), in.readInt());
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK_SAMPLES * Float.BYTES);
    int done = 0;
    while (done < sampleCount()) {
      int count = Math.min(CHUNK_SAMPLES, sampleCount() - done);
      in.readFully(chunk.array(), 0, count * Float.BYTES);
      chunk.asFloatBuffer().get(raster.samples(), done, count);
      done += count;
    }
  }

  private int sampleCount() {
    return (int) raster.window().area() * raster.bands();
  }
}
