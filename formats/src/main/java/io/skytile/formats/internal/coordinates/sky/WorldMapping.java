package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Maps an image's pixels to a world that other images share, and back: the sky, or the plane of a
 * {@link RelativeGrid}. Pixel centres are at integers from 0. Both ways are exact and thread-safe,
 * and cost a few microseconds at most, so a resampler should interpolate between nodes.
 */
public sealed interface WorldMapping extends Serializable permits SkyProjection, RelativeGrid {
  /** The image's mapping. If it has none, {@code whyNot} gets the reason as a phrase. */
  static Optional<WorldMapping> of(Metadata image, Consumer<String> whyNot) {
    return of(Cards.of(image.cards()), image.items(), whyNot);
  }

  /** The same for cards that belong to no image, and so have no look-up tables. */
  static Optional<WorldMapping> of(Cards header, Consumer<String> whyNot) {
    return of(header, Map.of(), whyNot);
  }

  private static Optional<WorldMapping> of(
      Cards header, Map<String, String> items, Consumer<String> whyNot) {
    try {
      return Optional.of(
          RelativeGrid.isDeclared(header)
              ? RelativeGrid.read(header)
              : WcsHeader.read(header, items));
    } catch (UnusableWcsException obstacle) {
      whyNot.accept(String.valueOf(obstacle.getMessage()));
      return Optional.empty();
    }
  }

  /** The mapping of an image that is of no use without one. */
  static WorldMapping required(ImageInfo image) throws BadInputException {
    StringBuilder whyNot = new StringBuilder();
    return of(image.metadata(), whyNot::append)
        .orElseThrow(
            () ->
                new BadInputException(
                    image.file(),
                    "HDU " + image.index() + " cannot be placed, as " + whyNot,
                    "Give it a WCS, in its header or in a .head file beside it."));
  }

  /** Names the world in a phrase. Two images can be laid over each other if theirs are equal. */
  String world();

  /** A pixel's two world coordinates; NaN for one that lies off the sky. */
  double[] toWorld(double x, double y);

  /** The x and y of a place in the world; NaN for one that the image's projection does not show. */
  double[] toPixel(double first, double second);

  /** A pixel's area: square degrees on the sky, and square pixels of a relative grid. */
  double pixelArea(double x, double y);

  /** Where a pixel of this image lies in another of the same {@link #world}. */
  default double[] toPixelOf(WorldMapping other, double x, double y) {
    if (!world().equals(other.world())) {
      throw new IllegalArgumentException(world() + " has no place on " + other.world());
    }
    double[] place = toWorld(x, y);
    return other.toPixel(place[0], place[1]);
  }
}
