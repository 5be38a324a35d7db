package io.skytile.formats.internal.tiff;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;

/** Whether libdeflate's native code loads here. It is two to three times as fast as zlib. */
public final class Libdeflate {
  public static final boolean AVAILABLE = loads();

  private Libdeflate() {}

  private static boolean loads() {
    try {
      new LibdeflateDecompressor().close();
      return true;
    } catch (LinkageError absent) {
      System.getLogger(Libdeflate.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "Deflate uses the slower zlib, since libdeflate did not load: " + absent);
      return false;
    }
  }
}
