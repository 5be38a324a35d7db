package io.skytile.formats.internal.tileset;

import io.skytile.formats.internal.image.Format;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The content of manifest.json. The components' names are its keys, and docs/tile-sets.md states
 * them: a change that an older reader would misread needs a new {@link #VERSION}.
 *
 * @param grid how all images are cut; null in a set of packs
 */
public record Manifest(
    String format, int version, @Nullable Grid grid, List<Image> images, List<Piece> packs) {
  public static final String FILE_NAME = "manifest.json";
  public static final String FORMAT = "skytile tile set";
  public static final int VERSION = 1;

  /** The rows that a shard answers for. */
  public record Core(int firstRow, int rows) implements Serializable {}

  /** The size of every image, its cores from top to bottom, and the rows stored around each. */
  public record Grid(int width, int height, int halo, List<Core> cores) implements Serializable {
    public Window bounds() {
      return new Window(0, 0, width, height);
    }

    public Window core(int shard) {
      return new Window(0, cores.get(shard).firstRow(), width, cores.get(shard).rows());
    }

    /** The rows in a shard's file. */
    public Window stored(int shard) {
      return core(shard).grow(0, halo, bounds());
    }

    /** The shard whose core holds a row. */
    public int shardAt(int row) {
      int low = 0;
      int high = cores.size() - 1;
      while (low < high) {
        int middle = (low + high + 1) >>> 1;
        if (cores.get(middle).firstRow() <= row) {
          low = middle;
        } else {
          high = middle - 1;
        }
      }
      return low;
    }
  }

  /**
   * A shard or a pack.
   *
   * @param file relative to the set's folder
   * @param crc32c of the whole file, in eight hexadecimal digits
   */
  public record Piece(String file, long bytes, String crc32c) implements Serializable {}

  /** Neighbouring HDUs of a pack, which hold one input file's images. */
  public record Slice(String pack, long offset, long bytes) implements Serializable {}

  /**
   * One input, stored either in shards or in a slice of a pack.
   *
   * @param source the file that it was made from, whose format it keeps as an input
   * @param hdus the indices that its images had there; just one if it is in shards
   */
  public record Image(
      String name,
      String source,
      Format sourceFormat,
      List<Integer> hdus,
      List<Piece> shards,
      @Nullable Slice slice)
      implements Serializable {}

  public static Manifest of(@Nullable Grid grid, List<Image> images, List<Piece> packs) {
    return new Manifest(FORMAT, VERSION, grid, List.copyOf(images), List.copyOf(packs));
  }

  /** Every file that holds pixels. */
  public List<Piece> pieces() {
    List<Piece> pieces = new ArrayList<>(packs);
    images.forEach(image -> pieces.addAll(image.shards()));
    return pieces;
  }
}
