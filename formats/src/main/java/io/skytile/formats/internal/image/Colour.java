package io.skytile.formats.internal.image;

import java.io.Serializable;
import java.util.List;

/**
 * How samples are meant to be shown. Reading never applies it.
 *
 * @param alpha whether the band after the colour bands is opacity
 * @param palette 0xRRGGBB for each stored value, if the model is PALETTE
 */
public record Colour(Model model, boolean alpha, List<Integer> palette) implements Serializable {
  public static final Colour GREY = new Colour(Model.GREY, false, List.of());
  public static final Colour RGB = new Colour(Model.RGB, false, List.of());

  /** What the first band, or the first three, stand for. */
  public enum Model {
    GREY,
    MIN_IS_WHITE,
    RGB,
    PALETTE
  }

  public Colour {
    palette = List.copyOf(palette);
  }

  public static Colour ofPalette(List<Integer> palette) {
    return new Colour(Model.PALETTE, false, palette);
  }

  /** A palette entry from three levels of 0 to 255. */
  public static int rgb(int red, int green, int blue) {
    return (red & 255) << 16 | (green & 255) << 8 | blue & 255;
  }
}
