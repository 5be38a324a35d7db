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
  /** Above this, the halos of all bands would take more memory than the result. */
  private static final int MAX_INPUT_SAMPLES = 1 << 23;

  /** A tile as high as a wide halo would not fit in all bands of a cube. */
  private static final int MAX_RESULT_SAMPLES = 1 << 25;

  private final RasterOperation operation;
  private final List<ImageSource> inputs;
  private final List<RasterBuffer> buffers;
  private final RasterBuffer clipped = new RasterBuffer();
  private final RasterBuffer group = new RasterBuffer();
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
    TileSize size = tileSize(bands, operation.haloColumns(), operation.haloRows());
    long rows = Math.max(1, MAX_RESULT_SAMPLES / bands / size.width());
    return operation instanceof BandByBand && rows < size.height()
        ? new TileSize(size.width(), (int) rows)
        : size;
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
    long bandsThatFit = Math.max(1, MAX_INPUT_SAMPLES / wanted.area());
    if (operation instanceof BandByBand && bandsThatFit < info().bands()) {
      return inGroups(core, padded, wanted, (int) bandsThatFit);
    }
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

  private Raster inGroups(Window core, Window padded, Window wanted, int size) throws IOException {
    Raster result = results.raster(core, info().bands());
    int area = (int) core.area();
    for (int first = 0; first < info().bands(); first += size) {
      int bands = Math.min(size, info().bands() - first);
      Raster tile = clipped.raster(padded, bands);
      inputs.get(0).read(padded, first, bands, tile.samples());
      if (!wanted.equals(padded)) {
        Raster inside = tile;
        tile = buffers.get(0).raster(wanted, bands);
        Mirror.pad(inside, info().bounds(), tile);
      }
      Raster filtered = group.raster(core, bands);
      operation.apply(List.of(tile), filtered);
      System.arraycopy(filtered.samples(), 0, result.samples(), first * area, bands * area);
    }
    return result;
  }
}
