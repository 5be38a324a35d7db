package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
    return find(source, wanted, 1).stream().findFirst();
  }

  /** The first few such tables. */
  public static List<BinaryTable> find(ByteSource source, Predicate<Cards> wanted, int most)
      throws IOException {
    List<BinaryTable> found = new ArrayList<>();
    long position = 0;
    for (int index = 0;
        found.size() < most && index < FitsFile.MAX_HDUS && position < source.length();
        index++) {
      Header header = Header.read(source, index, position);
      Cards cards = header.cards();
      if (cards.text("XTENSION").orElse("").strip().matches("(BIN)?TABLE") && wanted.test(cards)) {
        found.add(new BinaryTable(cards, header.dataStart()));
      }
      position = header.dataStart() + Header.padded(header.dataBytes());
    }
    return found;
  }

  /** The bytes of a field whose TFORM has this type and count. */
  public static long fieldBytes(char type, long repeat) {
    return type == 'X' ? (repeat + 7) / 8 : repeat * TileTable.sizeOf(type);
  }
}
