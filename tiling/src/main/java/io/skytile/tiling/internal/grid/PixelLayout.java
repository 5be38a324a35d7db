package io.skytile.tiling.internal.grid;

import io.skytile.tiling.internal.placement.ByteRange;
import java.util.List;

/** Where an image's rows lie in its file. */
public interface PixelLayout {
  /** The rows that are stored as a unit, such as a compressed strip; 1 for plain rows. */
  int rowStep();

  /**
   * The bytes that must be read for some full-width rows in all bands. Absent tiles have none.
   *
   * @param firstRow a multiple of {@link #rowStep}
   */
  List<ByteRange> ranges(int firstRow, int rows);
}
