package io.skytile.formats.internal;

import io.skytile.tiling.Window;
import java.io.Serializable;

/**
 * One image of a file.
 *
 * @param file the file's name as messages and catalogues show it
 * @param index the HDU index in a FITS file, else 0
 * @param name the EXTNAME, or empty
 * @param axes how many axes the file declares, not counting trailing ones of length 1 past the
 *     second: 1 for a spectrum, 2 for a frame, more for a cube
 */
public record ImageInfo(
    String file,
    int index,
    String name,
    int axes,
    int width,
    int height,
    int bands,
    Encoding encoding,
    Metadata metadata)
    implements Serializable {
  public Window bounds() {
    return new Window(0, 0, width, height);
  }
}
