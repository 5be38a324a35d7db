package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import java.io.Serializable;
import java.util.List;

/**
 * The user's image of bad pixels, which are those that are not 0.
 *
 * @param path qualified
 * @param images one, or one for each chip
 */
public record BadPixelFile(String path, List<ImageInfo> images) implements Serializable {

  /** The image for a frame, of its raw or its trimmed size. */
  public ImageInfo pick(Exposure frame) throws BadInputException {
    Readout readout = frame.readout();
    String name = images.get(0).file();
    ImageInfo mask =
        images.stream()
            .filter(
                image ->
                    HeaderRules.chip(image).equals(readout.chip())
                        || (images.size() == 1 && readout.chip().matches("|HDU1")))
            .findFirst()
            .orElseThrow(
                () ->
                    frame.refusal(
                        "the mask " + name + " has no image for it (" + readout.words() + ")",
                        "Give the mask one HDU for each chip, named as in the frames."));
    boolean trimmed =
        mask.width() == readout.trim().width() && mask.height() == readout.trim().height();
    boolean raw = mask.width() == readout.width() && mask.height() == readout.height();
    if (mask.bands() != 1 || !(trimmed || raw)) {
      throw frame.refusal(
          "the mask %s has %dx%d pixels, and the frame %s"
              .formatted(name, mask.width(), mask.height(), readout.geometry()),
          "Give a mask of the raw or the trimmed size.");
    }
    return mask;
  }
}
