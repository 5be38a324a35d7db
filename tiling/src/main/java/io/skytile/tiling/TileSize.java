package io.skytile.tiling;

import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A width and a height in pixels. */
public record TileSize(int width, int height) implements Serializable {
  private static final Pattern TEXT = Pattern.compile("(\\d{1,9})(?:[xX](\\d{1,9}))?");

  public TileSize {
    if (width <= 0 || height <= 0) {
      throw new IllegalArgumentException("A size must be positive: " + width + "x" + height);
    }
  }

  /** Reads {@code 512x256}, or {@code 512} for a square. */
  public static TileSize parse(String text) {
    Matcher match = TEXT.matcher(text.strip());
    if (!match.matches()) {
      throw new IllegalArgumentException("'" + text + "' is not a size; write it as 512x256");
    }
    int width = Integer.parseInt(match.group(1));
    return new TileSize(width, match.group(2) == null ? width : Integer.parseInt(match.group(2)));
  }

  @Override
  public String toString() {
    return width + "x" + height;
  }
}
