/**
 * Pixels on the sky, or on a plane that relates frames to each other.
 *
 * @param cards a header that holds the mapping; an input's grid keeps none
 */
public record SkyGrid(Window bounds, WorldMapping mapping, List<String> cards) implements Grid {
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
    return other.withCards(WcsCards.onGridOf(other.cards(), cards));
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
