package io.skytile.formats.internal.tiff;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Picks a band from grey-alpha, RGB or RGBA pixels. One vector of the band comes from as many
 * vectors of pixels as there are bands: each is shuffled, and supplies its own run of lanes.
 */
final class VectorBandPicker {
  static final int MOST_BANDS = 4;

  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
  private static final int LANES = BYTES.length();

  /** By the number of bands, and then by the sample's size. */
  private static final Route[][] ROUTES = new Route[MOST_BANDS + 1][Integer.BYTES + 1];

  static {
    for (int bands = 2; bands <= MOST_BANDS; bands++) {
      for (int size = 1; size <= Integer.BYTES; size *= 2) {
        ROUTES[bands][size] = Route.of(bands, size);
      }
    }
  }

  /** Which lane each byte of the result comes from, and whether from each later vector. */
  private record Route(
      VectorShuffle<Byte> lanes,
      VectorMask<Byte> second,
      VectorMask<Byte> third,
      VectorMask<Byte> fourth) {
    static Route of(int bands, int size) {
      int[] lanes = new int[LANES];
      boolean[] sources = new boolean[MOST_BANDS * LANES];
      for (int lane = 0; lane < LANES; lane++) {
        int source = lane / size * bands * size + lane % size;
        lanes[lane] = source % LANES;
        sources[source / LANES * LANES + lane] = true;
      }
      return new Route(
          VectorShuffle.fromArray(BYTES, lanes, 0),
          VectorMask.fromArray(BYTES, sources, LANES),
          VectorMask.fromArray(BYTES, sources, 2 * LANES),
          VectorMask.fromArray(BYTES, sources, 3 * LANES));
    }
  }

  private VectorBandPicker() {}

  /** Does a whole number of vectors, and returns how many samples that was. */
  static int pick(byte[] in, int from, int bands, int size, byte[] out, int count) {
    Route route = ROUTES[bands][size];
    VectorShuffle<Byte> lanes = route.lanes;
    VectorMask<Byte> second = route.second;
    VectorMask<Byte> third = route.third;
    VectorMask<Byte> fourth = route.fourth;
    int loadable = (in.length - from - (MOST_BANDS - bands) * LANES) / bands;
    int bytes = Math.max(0, Math.min(count * size, loadable)) & -LANES;
    for (int i = 0; i < bytes; i += LANES) {
      int at = from + i * bands;
      ByteVector.fromArray(BYTES, in, at)
          .rearrange(lanes)
          .blend(ByteVector.fromArray(BYTES, in, at + LANES).rearrange(lanes), second)
          .blend(ByteVector.fromArray(BYTES, in, at + 2 * LANES).rearrange(lanes), third)
          .blend(ByteVector.fromArray(BYTES, in, at + 3 * LANES).rearrange(lanes), fourth)
          .intoArray(out, i);
    }
    return bytes / size;
  }
}
