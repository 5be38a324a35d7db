package io.skytile.formats.internal.coordinates;

import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Windows in IRAF's notation, {@code [x1:x2,y1:y2]}, which counts from 1 and includes both ends.
 */
public final class HeaderSections {
  private static final Pattern SECTION =
      Pattern.compile("\\[(\\d{1,9}):(\\d{1,9}),(\\d{1,9}):(\\d{1,9})]");

  /** The cards that name a part of their own image. */
  public static final Set<String> KEYS = Set.of("BIASSEC", "TRIMSEC", "DATASEC");

  private HeaderSections() {}

  /** Empty if the text is malformed. */
  public static Optional<Window> parse(String text) {
    Matcher section = SECTION.matcher(text.replace(" ", ""));
    if (!section.matches()) {
      return Optional.empty();
    }
    int left = Integer.parseInt(section.group(1)) - 1;
    int right = Integer.parseInt(section.group(2));
    int top = Integer.parseInt(section.group(3)) - 1;
    int bottom = Integer.parseInt(section.group(4));
    return left < 0 || top < 0 || right <= left || bottom <= top
        ? Optional.empty()
        : Optional.of(Window.between(left, top, right, bottom));
  }

  /** The cards of a crop. Each part keeps what lies in the crop, and goes if nothing does. */
  public static List<String> cut(List<String> cards, Window crop) {
    List<String> kept = new ArrayList<>();
    for (String card : cards) {
      String keyword = CardText.keyword(card);
      Window part = KEYS.contains(keyword) ? parse(CardText.text(card)).orElse(null) : null;
      if (part == null) {
        kept.add(card);
        continue;
      }
      int left = Math.max(part.x(), crop.x()) - crop.x();
      int top = Math.max(part.y(), crop.y()) - crop.y();
      int right = Math.min(part.right(), crop.right()) - crop.x();
      int bottom = Math.min(part.bottom(), crop.bottom()) - crop.y();
      if (left < right && top < bottom) {
        kept.add(CardText.ofText(keyword, text(Window.between(left, top, right, bottom))));
      }
    }
    return kept;
  }

  public static String text(Window window) {
    return "["
        + (window.x() + 1)
        + ":"
        + window.right()
        + ","
        + (window.y() + 1)
        + ":"
        + window.bottom()
        + "]";
  }
}
