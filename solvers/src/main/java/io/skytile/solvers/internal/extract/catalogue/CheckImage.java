package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.CompanionName;
import java.io.Serializable;

/**
 * An image to write of each input, beside the catalogue.
 *
 * @param name an absolute path or URI, in which {@link CompanionName#NAME} stands for the input
 * @param demanded whether a file in its way ends the run. One that a configuration file names by
 *     habit gets a warning.
 */
public record CheckImage(Kind kind, String name, boolean demanded) implements Serializable {
  /** What the image shows. */
  public enum Kind {
    /** Each pixel holds its object's NUMBER, or 0. */
    SEGMENTATION,
    BACKGROUND,
    BACKGROUND_RMS,
    LESS_BACKGROUND,
    /** The objects' pixels less the sky, and 0 elsewhere. */
    OBJECTS,
    /** The other way round. */
    LESS_OBJECTS;

    public boolean needsSegments() {
      return this == SEGMENTATION || this == OBJECTS || this == LESS_OBJECTS;
    }
  }

  public String nameFor(InputFile input) {
    return name.replace(CompanionName.NAME, ImageFileNames.stem(input.relativeName()));
  }
}
