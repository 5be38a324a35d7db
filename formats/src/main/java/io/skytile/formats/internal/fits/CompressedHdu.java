package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * A tile-compressed image: a binary table with one row for each tile.
 *
 * @param stored the samples that the tiles decode to, before the unsigned convention
 */
record CompressedHdu(ImageInfo info, Encoding stored, Header header) implements ImageHdu {
  /** Keys, less any number at their end, that describe the table or the compression. */
  private static final Set<String> TABLE_KEYS =
      Set.of(
          ("XTENSION BITPIX NAXIS PCOUNT GCOUNT TFIELDS THEAP TTYPE TFORM TUNIT TDIM TNULL TSCAL"
                  + " TZERO TDISP CHECKSUM DATASUM ZIMAGE ZCMPTYPE ZBITPIX ZNAXIS ZTILE ZNAME ZVAL"
                  + " ZMASKCMP ZQUANTIZ ZDITHER ZSIMPLE ZTENSION ZEXTEND ZBLOCKED ZPCOUNT ZGCOUNT"
                  + " ZBLANK ZSCALE ZZERO")
              .split(" "));

  static CompressedHdu of(Header header, InheritedCards inherited, ByteSource source)
      throws IOException {
    int bitpix = header.bitpix("ZBITPIX");
    // For integers, early writers gave the image's scaling in ZSCALE and ZZERO.
    double scale = header.number("BSCALE", bitpix > 0 ? header.number("ZSCALE", 1) : 1);
    double zero = header.number("BZERO", bitpix > 0 ? header.number("ZZERO", 0) : 0);
    Encoding stored = ImageHeaders.stored(bitpix, scale, zero, blank(header, bitpix, source));
    long[] axes = header.axes("ZNAXIS");
    List<String> cards = inherited.after(restore(header, bitpix, axes));
    ImageInfo info = ImageHeaders.describe(header, axes, ImageHeaders.conventional(stored), cards);
    return new CompressedHdu(info, stored, header);
  }

  /** The one value that marks a missing integer; tiles that use another are translated. */
  private static OptionalLong blank(Header header, int bitpix, ByteSource source)
      throws IOException {
    OptionalLong blank = header.cards().integer("BLANK");
    if (bitpix < 0 || (blank.isPresent() && ImageHeaders.fits(bitpix, blank.getAsLong()))) {
      return blank;
    }
    return new TileTable(header, source).blank(0);
  }

  /** The header as it stood before compression. */
  private static List<String> restore(Header header, int bitpix, long[] axes) {
    Cards cards = header.cards();
    boolean primary = cards.isTrue("ZSIMPLE");
    List<String> lines = new ArrayList<>();
    lines.add(
        primary ? card("SIMPLE", "T") : CardList.padded("XTENSION= 'IMAGE   '", Header.CARD_BYTES));
    lines.add(card("BITPIX", bitpix));
    lines.add(card("NAXIS", axes.length));
    for (int axis = 0; axis < axes.length; axis++) {
      lines.add(card("NAXIS" + (axis + 1), axes[axis]));
    }
    if (!primary) {
      lines.add(card("PCOUNT", 0));
      lines.add(card("GCOUNT", 1));
    } else if (cards.isTrue("ZEXTEND")) {
      lines.add(card("EXTEND", "T"));
    }
    for (String line : header.lines()) {
      String key = Cards.keyOf(line);
      if (key.equals("ZHECKSUM")) {
        lines.add("CHECKSUM" + line.substring(8));
      } else if (key.equals("ZDATASUM")) {
        lines.add("DATASUM " + line.substring(8));
      } else if (!TABLE_KEYS.contains(stem(key))
          && !(key.equals("EXTNAME") && line.contains("'COMPRESSED_IMAGE'"))) {
        lines.add(line);
      }
    }
    return lines;
  }

  private static String stem(String key) {
    int end = key.length();
    while (end > 0 && Character.isDigit(key.charAt(end - 1))) {
      end--;
    }
    return key.substring(0, end);
  }

  private static String card(String key, Object value) {
    return CardText.ofNumber(key, value.toString());
  }

  String storage() {
    Cards cards = header.cards();
    String method = cards.text("ZQUANTIZ").orElse("NONE");
    return "%s tiles of %s x %s%s"
        .formatted(
            cards.text("ZCMPTYPE").orElse("unknown"),
            cards.integer("ZTILE1").orElse(info.width()),
            cards.integer("ZTILE2").orElse(1),
            method.startsWith("SUBTRACTIVE") && !stored.type().isInteger() ? ", " + method : "");
  }

  @Override
  public ImageReader reader(ByteSource source) throws IOException {
    TileTable table = new TileTable(header, source);
    TileShape shape = TileShape.of(header, stored.type().bytes(), table.rows());
    return new CompressedReader(info, shape, table, new TileDecoder(this, table, source));
  }
}
