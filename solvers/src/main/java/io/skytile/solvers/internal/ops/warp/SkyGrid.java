package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.WcsCards;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.Window;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Pixels on the sky, or on a plane that relates frames to each other.
 *
 * @param cards a header that holds the mapping; an input's grid keeps none
 */
public record SkyGrid(Window bounds, WorldMapping mapping, List<String> cards) implements Grid {
  /** Cards that name ranges of pixels, and so hold for one grid only. */
  private static final Pattern SECTION =
      Pattern.compile("(DATA|TRIM|BIAS|CCD|AMP|DET|PRE|POST)SEC");

  /** The grid that a header describes. Takes the name of its file. */
  public static SkyGrid ofCards(String file, Window bounds, List<String> cards)
      throws BadInputException {
    ImageInfo image =
        ImageInfo.only(
            file,
            bounds.width(),
            bounds.height(),
            1,
            Encoding.of(SampleType.FLOAT32),
            Metadata.NONE.withCards(cards));
    return new SkyGrid(bounds, WorldMapping.required(image), cards);
  }

  @Override
  public Metadata describe(Metadata other) {
    Map<String, String> items = new LinkedHashMap<>(other.items());
    items.keySet().removeIf(name -> name.startsWith(Metadata.WCS_TABLE_ITEM));
    List<String> lasting =
        other.cards().stream().filter(card -> !SECTION.matcher(card).lookingAt()).toList();
    return other.withItems(items).withCards(WcsCards.replaced(lasting, cards));
  }

  /** The world coordinates of the middle of the image. */
  double[] centre() {
    return mapping.toWorld((bounds.width() - 1) / 2.0, (bounds.height() - 1) / 2.0);
  }

  double centralArea() {
    return mapping.pixelArea((bounds.width() - 1) / 2.0, (bounds.height() - 1) / 2.0);
  }

  PixelMap to(SkyGrid other) {
    return (x, y) -> mapping.toPixelOf(other.mapping, x, y);
  }
}
