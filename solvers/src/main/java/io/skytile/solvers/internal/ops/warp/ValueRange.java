package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Which values some integer images use, so that another can be set aside for missing pixels. */
public record ValueRange(boolean hasLeast, boolean hasMost, boolean hasMissing)
    implements Serializable {
  /** Of images that were not looked at. */
  public static final ValueRange UNKNOWN = new ValueRange(false, false, true);

  public static ValueRange of(Survey image) throws IOException {
    return joined(image.pass((inputs, rows) -> of(inputs.get(0), rows)));
  }

  public static ValueRange joined(List<ValueRange> parts) {
    return new ValueRange(
        parts.stream().anyMatch(ValueRange::hasLeast),
        parts.stream().anyMatch(ValueRange::hasMost),
        parts.stream().anyMatch(ValueRange::hasMissing));
  }

  private static ValueRange of(ImageSource image, Window rows) throws IOException {
    ImageInfo info = image.info();
    RasterBuffer buffer = new RasterBuffer();
    List<ValueRange> parts = new ArrayList<>();
    TileSize size = TileGrid.defaultSize(rows.width(), info.bands());
    for (Tile tile : new TileGrid(rows, rows, size, 0, 0)) {
      float[] values = buffer.read(image, tile.core()).samples();
      int area = (int) tile.core().area();
      for (int band = 0; band < info.bands(); band++) {
        parts.add(of(values, band * area, area, info.metadata().encodingOf(band, info.encoding())));
      }
    }
    return joined(parts);
  }

  private static ValueRange of(float[] values, int from, int count, Encoding encoding) {
    float least =
        (float) (encoding.offset() + encoding.scale() * SampleBytes.least(encoding.type()));
    float most = (float) (encoding.offset() + encoding.scale() * SampleBytes.most(encoding.type()));
    boolean hasLeast = false;
    boolean hasMost = false;
    boolean hasMissing = false;
    for (int i = from; i < from + count; i++) {
      hasLeast |= values[i] == least;
      hasMost |= values[i] == most;
      hasMissing |= Float.isNaN(values[i]);
    }
    return new ValueRange(hasLeast, hasMost, hasMissing);
  }
}
