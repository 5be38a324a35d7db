package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Unwidening;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Encodes a Cloud-Optimised GeoTIFF: tiles, and overviews down to one tile. It has the layout of
 * GDAL's COG driver, in which each tile stands between its length and a copy of its last bytes.
 */
public final class CogEncoder implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int USUAL_SIDE = 512;
  private static final int LEAST_SIDE = 16;
  private static final int MOST_TILE_BYTES = 16 << 20;

  private final ImageSpec spec;
  private final Encoding given;
  private final List<PixelCoding> codings;
  private final int side;

  /** Takes an image that {@link GeoTiffEncoder} accepts. */
  public CogEncoder(ImageSpec asked) {
    this.spec = Unwidening.of(asked);
    this.given = asked.encoding();
    PixelCoding coding = PixelCoding.of(spec);
    this.codings = given.isWidened() ? List.of(coding, PixelCoding.MASK) : List.of(coding);
    int fitting = USUAL_SIDE;
    while (fitting > LEAST_SIDE
        && (long) fitting * fitting * spec.bands() * given.type().bytes() > MOST_TILE_BYTES) {
      fitting /= 2;
    }
    this.side = fitting;
  }

  /** The width and height of a tile. */
  public int side() {
    return side;
  }

  /** The bounds of the image, and then of each overview. */
  public List<Window> levels() {
    List<Window> levels = new ArrayList<>(List.of(spec.bounds()));
    for (Window last = spec.bounds(); Math.max(last.width(), last.height()) > side; ) {
      last = new Window(0, 0, (last.width() + 1) / 2, (last.height() + 1) / 2);
      levels.add(last);
    }
    return levels;
  }

  /** Takes whole tiles in raster order, and gives their lengths at its end. */
  public ImageEncoder.RunEncoder open() {
    return new ChunkRun(codings, given, side, true);
  }

  /** Frames each tile on its way to a sink. */
  public static ImageEncoder.Sink framing(ImageEncoder.Sink sink) {
    byte[] leader = new byte[TiffHead.FRAME_BYTES];
    return (plane, bytes, offset, length) -> {
      SampleBytes.putInt(leader, 0, length);
      sink.write(plane, leader, 0, leader.length);
      sink.write(plane, bytes, offset, length);
      sink.write(plane, bytes, offset + length - TiffHead.FRAME_BYTES, TiffHead.FRAME_BYTES);
    };
  }

  /** All that precedes the tiles, given their lengths for each of the {@link #levels}. */
  public byte[] head(List<long[]> lengths) {
    List<TiffHead.Level> all = new ArrayList<>();
    for (Window level : levels()) {
      all.add(new TiffHead.Level(level.width(), level.height(), lengths.get(all.size())));
    }
    return new TiffHead(spec, codings, true, side).toBytes(all);
  }
}
