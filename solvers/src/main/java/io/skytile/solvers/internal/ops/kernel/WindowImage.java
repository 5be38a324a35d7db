package io.skytile.solvers.internal.ops.kernel;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.ops.ComputedImage;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.TileValues;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The result of a {@link RasterOperation}, which is fed tiles with their mirrored halos. */
public final class WindowImage extends ComputedImage {
  private final RasterOperation operation;
  private final List<ImageSource> inputs;
  private final List<RasterBuffer> buffers;
  private final RasterBuffer clipped = new RasterBuffer();
  private final RasterBuffer results = new RasterBuffer();

  public WindowImage(RasterOperation operation, List<ImageSource> inputs, ImageInfo result) {
    super(result);
    this.operation = operation;
    this.inputs = inputs;
    this.buffers = inputs.stream().map(input -> new RasterBuffer()).toList();
  }

  @Override
  public TileSize tileSize() {
    long bands = inputs.stream().mapToLong(input -> input.info().bands()).sum();
    return tileSize(bands, operation.haloColumns(), operation.haloRows());
  }

  @Override
  protected TileValues compute(Window core) throws IOException {
    return new TileValues.Floats(raster(core));
  }

  /** The operation's own values, valid until the next call. */
  public Raster raster(Window core) throws IOException {
    Window image = info().bounds();
    Window padded = core.grow(operation.haloColumns(), operation.haloRows(), image);
    Window wanted =
        operation instanceof SelfMirroring
            ? padded
            : Mirror.around(core, operation.haloColumns(), operation.haloRows());
    List<Raster> tiles = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      if (wanted.equals(padded)) {
        tiles.add(buffers.get(i).read(inputs.get(i), padded));
      } else {
        Raster inside = clipped.read(inputs.get(i), padded);
        tiles.add(buffers.get(i).raster(wanted, inside.bands()));
        Mirror.pad(inside, image, tiles.get(i));
      }
    }
    Raster result = results.raster(core, info().bands());
    operation.apply(tiles, result);
    return result;
  }
}
