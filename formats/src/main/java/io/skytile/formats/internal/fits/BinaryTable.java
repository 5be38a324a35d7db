package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A BINTABLE extension, or its ASCII forerunner TABLE.
 *
 * @param dataStart where its rows begin in the file
 */
public record BinaryTable(Cards cards, long dataStart) {
  /** The first table of a FITS file whose header is wanted. */
  public static Optional<BinaryTable> find(ByteSource source, Predicate<Cards> wanted)
      throws IOException {
    long position = 0;
    for (int index = 0; index < FitsFile.MAX_HDUS && position < source.length(); index++) {
      Header header = Header.read(source, index, position);
      Cards cards = header.cards();
      if (cards.text("XTENSION").orElse("").strip().matches("(BIN)?TABLE") && wanted.test(cards)) {
        return Optional.of(new BinaryTable(cards, header.dataStart()));
      }
      position = header.dataStart() + Header.padded(header.dataBytes());
    }
    return Optional.empty();
  }
}
