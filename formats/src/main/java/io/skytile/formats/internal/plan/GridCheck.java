package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Grids;
import io.skytile.formats.internal.image.ImageInfo;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Holds images that are combined pixel by pixel to one grid, as far as the user wants that. */
public final class GridCheck {
  /** Set to "true" to pair pixels by their position alone. */
  public static final String IGNORE = "skytile.input.ignore.grid";

  private GridCheck() {}

  public static boolean isOff(Configuration conf) {
    return Boolean.parseBoolean(conf.get(IGNORE));
  }

  /** Refuses an image that does not line up with another, and returns warnings about the two. */
  public static List<String> require(ImageInfo image, ImageInfo other, Configuration conf)
      throws BadInputException {
    boolean sameSize = image.bounds().equals(other.bounds());
    if (sameSize && isOff(conf)) {
      return List.of();
    }
    Optional<String> difference = Grids.difference(image, other);
    if (difference.isPresent()) {
      throw new BadInputException(
          image.file(),
          "it does not line up with " + other.file() + ", as " + difference.get(),
          "Resample both to one grid first, with \"skytile warp --like\"."
              + (sameSize ? " For a dark or a flat, --ignore-grid pairs pixels by position." : ""));
    }
    return Grids.doubts(image, other).stream()
        .map(
            doubt ->
                "%s and %s are combined as they are, but %s."
                    .formatted(image.file(), other.file(), doubt))
        .toList();
  }
}
