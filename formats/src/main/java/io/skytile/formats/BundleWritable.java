package io.skytile.formats;

import io.skytile.tiling.Raster;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.io.Writable;

/** The same tile of several images, halo included. Each record gets a new one. */
public final class BundleWritable implements Writable, Serializable {
  private static final long serialVersionUID = 1;

  private List<Raster> rasters;

  /** For Hadoop, which then calls {@link #readFields}. */
  public BundleWritable() {
    this(List.of());
  }

  public BundleWritable(List<Raster> rasters) {
    this.rasters = List.copyOf(rasters);
  }

  /** One raster for each image, in the order of the inputs. */
  public List<Raster> rasters() {
    return rasters;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(rasters.size());
    for (Raster raster : rasters) {
      new TileWritable(raster).write(out);
    }
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    List<Raster> read = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      TileWritable tile = new TileWritable();
      tile.readFields(in);
      read.add(tile.raster());
    }
    rasters = List.copyOf(read);
  }
}
