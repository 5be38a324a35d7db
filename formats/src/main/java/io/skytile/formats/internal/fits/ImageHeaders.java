package io.skytile.formats.internal.fits;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Turns a header into the description of its image. */
final class ImageHeaders {

  private ImageHeaders() {}

  static boolean hasPixels(long[] axes) {
    for (long length : axes) {
      if (length == 0) {
        return false;
      }
    }
    return axes.length > 0;
  }

  static ImageInfo describe(Header header, long[] axes, Encoding encoding, List<String> cards)
      throws BadInputException {
    long height = axes.length > 1 ? axes[1] : 1;
    double bands = 1;
    int significant = Math.min(axes.length, 2);
    for (int axis = 2; axis < axes.length; axis++) {
      bands *= axes[axis];
      significant = axes[axis] > 1 ? axis + 1 : significant;
    }
    ImageInfo.requireWithinLimits(header.file(), axes[0], height, (long) bands);
    return new ImageInfo(
        header.file(),
        header.index(),
        header.cards().text("EXTNAME").orElse("").trim(),
        significant,
        (int) axes[0],
        (int) height,
        (int) bands,
        encoding,
        Metadata.ofCards(cards));
  }

  /** The type that a BITPIX stands for when no BZERO shifts it. */
  static SampleType typeOf(int bitpix) {
    return switch (bitpix) {
      case 8 -> SampleType.UINT8;
      case 16 -> SampleType.INT16;
      case 32 -> SampleType.INT32;
      case 64 -> SampleType.INT64;
      case -32 -> SampleType.FLOAT32;
      default -> SampleType.FLOAT64;
    };
  }

  /** The encoding of the samples as the file holds them, before the unsigned convention. */
  static Encoding stored(int bitpix, double scale, double zero, OptionalLong blank) {
    boolean applies = bitpix > 0 && blank.isPresent() && fits(bitpix, blank.getAsLong());
    return new Encoding(typeOf(bitpix), scale, zero, applies ? blank.getAsLong() : null);
  }

  /** Whether samples of a positive BITPIX can take this value. */
  static boolean fits(int bitpix, long value) {
    return bitpix == 8 ? value >>> 8 == 0 : value << -bitpix >> -bitpix == value;
  }

  /**
   * Applies the convention by which a BZERO of half the range changes a type's signedness. Where
   * the type changes, each stored sample's top bit must be flipped.
   */
  static Encoding conventional(Encoding stored) {
    SampleType type = stored.type();
    double shift = type == SampleType.UINT8 ? -128 : Math.scalb(1.0, 8 * type.bytes() - 1);
    if (!type.isInteger() || stored.scale() != 1 || stored.offset() != shift) {
      return stored;
    }
    SampleType shifted =
        switch (type) {
          case UINT8 -> SampleType.INT8;
          case INT16 -> SampleType.UINT16;
          case INT32 -> SampleType.UINT32;
          default -> SampleType.UINT64;
        };
    return new Encoding(shifted, 1, 0, shifted(stored.nodata(), type, shift));
  }

  private static @Nullable Long shifted(@Nullable Number blank, SampleType type, double shift) {
    if (blank == null) {
      return null;
    }
    return blank.longValue() + (type == SampleType.INT64 ? Long.MIN_VALUE : (long) shift);
  }
}
