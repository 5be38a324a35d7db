package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.tiling.Window;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Windows in IRAF's notation, {@code [x1:x2,y1:y2]}, which counts from 1 and includes both ends.
 */
public final class Sections {
  private static final Pattern SECTION =
      Pattern.compile("\\[(\\d{1,9}):(\\d{1,9}),(\\d{1,9}):(\\d{1,9})]");

  private Sections() {}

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

  static String text(Window window) {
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
