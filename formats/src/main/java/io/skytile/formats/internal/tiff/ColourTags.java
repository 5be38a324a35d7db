package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.EXTRA_SAMPLES_UNASSOCIATED_ALPHA;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.EXTRA_SAMPLES_UNSPECIFIED;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_PALETTE_COLOR;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_RGB;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_WHITE_IS_ZERO;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_Y_CB_CR;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_COLOR_MAP;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_EXTRA_SAMPLES;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;

import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.SampleType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The meaning of samples, to and from the tags Photometric, ExtraSamples and ColorMap. */
final class ColourTags {
  /** From 8-bit levels to the colour map's 16 bits. */
  private static final int WIDEN = 257;

  private static final int MOST_ENTRIES = 1 << 16;

  private ColourTags() {}

  static Colour read(Directory tags, int bands) throws IOException {
    long photometric =
        tags.number(TAG_PHOTOMETRIC_INTERPRETATION, PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO);
    boolean alpha = tags.number(TAG_EXTRA_SAMPLES, 0) != EXTRA_SAMPLES_UNSPECIFIED;
    boolean rgb =
        photometric == PHOTOMETRIC_INTERPRETATION_RGB
            || photometric == PHOTOMETRIC_INTERPRETATION_Y_CB_CR;
    if (rgb && bands >= 3) {
      return new Colour(Colour.Model.RGB, alpha && bands > 3, List.of());
    }
    if (photometric == PHOTOMETRIC_INTERPRETATION_PALETTE_COLOR && tags.count(TAG_COLOR_MAP) >= 3) {
      return new Colour(
          Colour.Model.PALETTE, alpha && bands > 1, palette(tags.numbers(TAG_COLOR_MAP)));
    }
    boolean inverted = photometric == PHOTOMETRIC_INTERPRETATION_WHITE_IS_ZERO;
    return new Colour(
        inverted ? Colour.Model.MIN_IS_WHITE : Colour.Model.GREY, alpha && bands > 1, List.of());
  }

  /** Writes as much of the colour as these samples allow. */
  static void write(Colour colour, SampleType type, int bands, DirectoryWriter tags) {
    int photometric = PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO;
    int colourBands = 1;
    boolean indexed = type == SampleType.UINT8 || type == SampleType.UINT16;
    if (colour.model() == Colour.Model.RGB && bands >= 3) {
      photometric = PHOTOMETRIC_INTERPRETATION_RGB;
      colourBands = 3;
    } else if (colour.model() == Colour.Model.MIN_IS_WHITE) {
      photometric = PHOTOMETRIC_INTERPRETATION_WHITE_IS_ZERO;
    } else if (colour.model() == Colour.Model.PALETTE && indexed && bands <= 2) {
      photometric = PHOTOMETRIC_INTERPRETATION_PALETTE_COLOR;
      tags.shorts(TAG_COLOR_MAP, colourMap(colour.palette(), 1 << Byte.SIZE * type.bytes()));
    }
    tags.shorts(TAG_PHOTOMETRIC_INTERPRETATION, photometric);
    long[] extra = new long[bands - colourBands];
    if (colour.alpha() && extra.length > 0) {
      extra[0] = EXTRA_SAMPLES_UNASSOCIATED_ALPHA;
    }
    tags.shorts(TAG_EXTRA_SAMPLES, extra);
  }

  private static List<Integer> palette(long[] map) {
    // Old writers put 8-bit levels in the map.
    int shift = Arrays.stream(map).allMatch(level -> level < 256) ? 0 : Byte.SIZE;
    int size = map.length / 3;
    List<Integer> palette = new ArrayList<>();
    for (int i = 0; i < Math.min(size, MOST_ENTRIES); i++) {
      palette.add(
          Colour.rgb(
              (int) map[i] >> shift,
              (int) map[size + i] >> shift,
              (int) map[2 * size + i] >> shift));
    }
    // The map has an entry for every value; those past the last colour are padding.
    while (palette.size() > 1 && palette.get(palette.size() - 1) == 0) {
      palette.remove(palette.size() - 1);
    }
    return palette;
  }

  private static long[] colourMap(List<Integer> palette, int size) {
    long[] map = new long[3 * size];
    for (int i = 0; i < Math.min(size, palette.size()); i++) {
      for (int channel = 0; channel < 3; channel++) {
        map[channel * size + i] = (palette.get(i) >> 16 - Byte.SIZE * channel & 0xFFL) * WIDEN;
      }
    }
    return map;
  }
}
