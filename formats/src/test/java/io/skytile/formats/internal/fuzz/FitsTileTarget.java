package io.skytile.formats.internal.fuzz;

import io.skytile.formats.testing.FitsBuilder;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** A Jazzer target for the tile codecs: four bytes choose a valid header, the rest is one tile. */
public final class FitsTileTarget {
  static final List<String> CODECS =
      List.of(
          "ZCMPTYPE='RICE_1'",
          "ZCMPTYPE='GZIP_1'",
          "ZCMPTYPE='GZIP_2'",
          "ZCMPTYPE='PLIO_1'",
          "ZCMPTYPE='HCOMPRESS_1'",
          "ZCMPTYPE='HCOMPRESS_1' ZNAME1='SMOOTH' ZVAL1=1",
          "ZCMPTYPE='RICE_1' ZNAME1='BYTEPIX' ZVAL1=1",
          "ZCMPTYPE='RICE_1' ZNAME1='BYTEPIX' ZVAL1=2 ZNAME2='BLOCKSIZE' ZVAL2=16",
          "ZCMPTYPE='NOCOMPRESS'");

  private static final int[] BITPIX = {16, 8, 32, 64, -32, -64};
  private static final int CHOICES = 4;

  private FitsTileTarget() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    if (bytes.length <= CHOICES) {
      return;
    }
    int bitpix = BITPIX[(bytes[1] & 0xff) % BITPIX.length];
    int[] axes = {1 + (bytes[2] & 63), 1 + (bytes[3] & 63)};
    String cards =
        CODECS.get((bytes[0] & 0xff) % CODECS.size())
            + " ZTILE2=64 ZBLANK=3 BLANK=4"
            + (bitpix < 0 && bytes[1] > 0 ? " ZSCALE=2 ZQUANTIZ='SUBTRACTIVE_DITHER_2'" : "");
    byte[] tile = Arrays.copyOfRange(bytes, CHOICES, bytes.length);
    FitsTarget.fuzzerTestOneInput(
        new FitsBuilder().tiles(bitpix, axes, List.of(tile), cards).bytes());
  }
}
