package io.skytile.formats.internal.tileset;

import io.skytile.formats.internal.image.Escapes;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import java.util.ArrayList;
import java.util.List;

/** The cards that name a frame within its pack, for programs that do not read the manifest. */
public final class PackCards {
  private static final String FILE_KEY = "PACKFILE= ";
  private static final String NAME_KEY = "EXTNAME = ";
  private static final int MAX_VALUE_LENGTH = 68;

  private PackCards() {}

  /** Adds PACKFILE, and before it an equal EXTNAME if the image has none. */
  public static Metadata with(ImageInfo image, String name) {
    List<String> cards = new ArrayList<>();
    String value = quoted(name.substring(name.lastIndexOf('/') + 1));
    if (image.name().isEmpty()) {
      cards.add(NAME_KEY + value);
    }
    cards.add(FILE_KEY + value);
    cards.addAll(image.metadata().cards());
    return image.metadata().withCards(cards);
  }

  /** Percent escapes stand for what a card cannot hold; a long name keeps its end. */
  private static String quoted(String name) {
    String text = Escapes.printable(name, "'");
    return "'" + text.substring(Math.max(0, text.length() - MAX_VALUE_LENGTH)) + "'";
  }

  static boolean isNamedByPack(Metadata packed) {
    int file = fileCard(packed);
    return file > 0 && packed.cards().get(file - 1).startsWith(NAME_KEY);
  }

  static Metadata without(Metadata packed) {
    List<String> cards = new ArrayList<>(packed.cards());
    int file = fileCard(packed);
    if (file >= 0) {
      cards.subList(isNamedByPack(packed) ? file - 1 : file, file + 1).clear();
    }
    return packed.withCards(cards);
  }

  private static int fileCard(Metadata packed) {
    for (int i = 0; i < packed.cards().size(); i++) {
      if (packed.cards().get(i).startsWith(FILE_KEY)) {
        return i;
      }
    }
    return -1;
  }
}
