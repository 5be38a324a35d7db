package io.skytile.formats.internal;

import java.io.Serializable;
import java.util.List;

/**
 * What describes an image beyond its samples, and must survive a conversion.
 *
 * @param cards the 80-character cards of a FITS header, without END; for a tile-compressed image,
 *     as they stood before compression. Empty for other formats.
 */
public record Metadata(List<String> cards) implements Serializable {
  public static final Metadata NONE = new Metadata(List.of());

  /** Metadata that consists of a FITS header alone. */
  public static Metadata ofCards(List<String> cards) {
    return new Metadata(List.copyOf(cards));
  }
}
