package io.skytile.formats.internal.image.encode;

import java.io.Serializable;

/**
 * A codec, and whether floats may lose precision.
 *
 * @param quantize how many steps a row's noise is divided into; 0 keeps floats exact
 * @param cog whether a GeoTIFF is cloud-optimised, with tiles and overviews
 */
public record Compression(Codec codec, double quantize, boolean cog) implements Serializable {
  public static final Compression DEFAULT = of(Codec.DEFAULT);

  public Compression {
    if (!Double.isFinite(quantize) || quantize < 0) {
      throw new IllegalArgumentException("The quantisation level must be positive: " + quantize);
    }
  }

  public Compression(Codec codec, double quantize) {
    this(codec, quantize, false);
  }

  /** Whether the user asked for any. */
  public boolean compresses() {
    return quantize > 0 || (codec != Codec.DEFAULT && codec != Codec.NONE);
  }

  /** Lossless compression. */
  public static Compression of(Codec codec) {
    return new Compression(codec, 0);
  }
}
