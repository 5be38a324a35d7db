package io.skytile.benchmarks.scale;

import io.skytile.formats.internal.fits.CardList;

/** Equal FITS files of floats, whose pixels are never read. */
record Archive(String name, int files, int side, int bands) {
  private static final int HEADER_BYTES = 2880;
  private static final int FRAME_SIDE = 2048;

  static Archive frames(int count) {
    return new Archive("%,d frames".formatted(count), count, FRAME_SIDE, 1);
  }

  static Archive image(int gigabytes, int bands) {
    int side = (int) Math.sqrt(gigabytes * 1e9 / Float.BYTES / bands);
    String name = "%,d GB %s".formatted(gigabytes, bands == 1 ? "image" : "cube");
    return new Archive(name, 1, side, bands);
  }

  long fileBytes() {
    long pixelBytes = (long) side * side * bands * Float.BYTES;
    return HEADER_BYTES + pixelBytes + CardList.padding(pixelBytes);
  }

  byte[] header() {
    CardList cards = new CardList().literal("SIMPLE", "T").integer("BITPIX", -32);
    cards.integer("NAXIS", 3).integer("NAXIS1", side).integer("NAXIS2", side);
    return cards.integer("NAXIS3", bands).end();
  }
}
