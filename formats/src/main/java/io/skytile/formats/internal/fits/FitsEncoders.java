package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.store.OutputException;
import java.util.List;

/** Chooses how a FITS image is stored. */
public final class FitsEncoders {
  /** The table of tiles is built in memory, at up to 48 bytes a tile. */
  private static final long MAX_TILES = 1 << 24;

  private FitsEncoders() {}

  /** The encoder for the spec's codec, or a refusal of what that cannot hold. */
  public static ImageEncoder create(String name, ImageSpec spec, HduPlace place)
      throws OutputException {
    SampleType type = spec.encoding().type();
    String samples = SampleBytes.name(type) + " samples";
    if (type.isComplex()) {
      throw new OutputException(name, "FITS cannot hold " + samples, "Write GeoTIFF (.tif).");
    }
    Codec codec = spec.compression().codec();
    if (codec == Codec.NONE) {
      return new PlainFitsEncoder(spec, OutputHeader.plain(spec, place));
    }
    if (type.isInteger() && type.bytes() > 4) {
      // The standard allows gzip here, but CFITSIO cannot read it.
      throw new OutputException(
          name, "FITS with " + codec + " cannot hold " + samples, "Write plain FITS, or GeoTIFF.");
    }
    if (codec == Codec.RICE && !type.isInteger() && spec.compression().quantize() == 0) {
      throw new OutputException(
          name,
          "Rice cannot hold " + samples + " without loss",
          "Use --compress gzip, which is lossless, or allow loss with --quantize 16.");
    }
    if ((long) spec.height() * spec.bands() > MAX_TILES) {
      throw new OutputException(
          name, "it would have over " + MAX_TILES + " compressed rows", "Use --compress none.");
    }
    return new CompressedFitsEncoder(spec, place);
  }

  /** An uncompressed IMAGE extension, to follow {@link #emptyPrimary} or another extension. */
  public static ImageEncoder extension(ImageSpec spec) {
    return new PlainFitsEncoder(spec, OutputHeader.extension(spec));
  }

  /** A primary HDU without data. */
  public static byte[] emptyPrimary() {
    return CardList.emptyPrimary().end();
  }

  /** A primary HDU without data, with what still holds of another's header. */
  public static byte[] emptyPrimary(Metadata header) {
    List<String> cards =
        new CarriedCards(FitsMetadata.toCards(header)).valid(Integer.MAX_VALUE, false);
    return CardList.emptyPrimary().addAll(cards).end();
  }
}
