package io.skytile.formats;

import io.skytile.tiling.Tile;
import io.skytile.tiling.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Objects;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.WritableComparable;

/** Names a tile: its file, its image and its place. Keys sort by those, in raster order. */
public final class TileKey implements WritableComparable<TileKey>, Serializable {
  private static final long serialVersionUID = 1;
  private static final Window PIXEL = new Window(0, 0, 1, 1);
  private static final Comparator<Window> RASTER_ORDER =
      Comparator.comparingInt(Window::y)
          .thenComparingInt(Window::x)
          .thenComparingInt(Window::height)
          .thenComparingInt(Window::width);
  private static final Comparator<TileKey> ORDER =
      Comparator.comparing(TileKey::file)
          .thenComparingInt(TileKey::image)
          .thenComparing(key -> key.tile.core(), RASTER_ORDER)
          .thenComparing(key -> key.tile.padded(), RASTER_ORDER)
          .thenComparing(TileKey::bounds, RASTER_ORDER);

  private String file;
  private int image;
  private Window bounds;
  private Tile tile;

  /** For Hadoop, which then calls {@link #readFields}. */
  public TileKey() {
    this("", 0, PIXEL, new Tile(PIXEL, PIXEL));
  }

  public TileKey(String file, int image, Window bounds, Tile tile) {
    this.file = file;
    this.image = image;
    this.bounds = bounds;
    this.tile = tile;
  }

  /** A local file's path, or another file's URI. */
  public String file() {
    return file;
  }

  /** The HDU index in a FITS file, else 0. */
  public int image() {
    return image;
  }

  /** The whole image. */
  public Window bounds() {
    return bounds;
  }

  public Tile tile() {
    return tile;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Text.writeString(out, file);
    out.writeInt(image);
    WindowCodec.write(bounds, out);
    WindowCodec.write(tile.core(), out);
    WindowCodec.write(tile.padded(), out);
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    file = Text.readString(in);
    image = in.readInt();
    bounds = WindowCodec.read(in);
    tile = new Tile(WindowCodec.read(in), WindowCodec.read(in));
  }

  @Override
  public int compareTo(TileKey other) {
    return ORDER.compare(this, other);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TileKey key && compareTo(key) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(file, image, tile.core().x(), tile.core().y());
  }

  @Override
  public String toString() {
    Window core = tile.core();
    return "%s[%d] %dx%d+%d+%d"
        .formatted(file, image, core.width(), core.height(), core.x(), core.y());
  }
}
