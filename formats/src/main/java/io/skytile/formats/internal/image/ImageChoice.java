package io.skytile.formats.internal.image;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Which of a file's images a command takes when the user names none. */
public enum ImageChoice {
  FIRST,
  ALL,
  /** Every two-dimensional image, except masks, weights and errors. */
  FRAMES;

  /**
   * An EXTNAME of this list, alone or as a last word as in CCD1.MASK. Keep docs/extract.md equal.
   */
  private static final Pattern AUXILIARY =
      Pattern.compile(
          "(.*[._ -])?(MASK|MSK|BPM|DQ|QUALITY|FLAGS?|WEIGHTS?|WGT|WHT|IVAR|INVVAR|ERR|ERRORS?"
              + "|RMS|SIGMA|UNCERT|UNCERTAINTY|VAR|VARIANCE|VAR_POISSON|VAR_RNOISE|VAR_FLAT"
              + "|CON|CTX|SAMP|TIME|AREA|WCSDVARR|D2IMARR)[._-]?\\d*");

  /**
   * The chosen images; none only if all are masks, weights or errors.
   *
   * @param selector an HDU index or EXTNAME, or empty
   * @param notes told what was passed over, in words that are the same for every file
   */
  public List<ImageInfo> choose(
      String file, List<ImageInfo> images, String selector, Consumer<String> notes)
      throws BadInputException {
    if (images.isEmpty()) {
      throw new BadInputException(file, "it holds no image", "Give a file with pixels.");
    }
    if (!selector.isEmpty()) {
      List<ImageInfo> named = named(file, images, selector);
      return this == FIRST ? named.subList(0, 1) : this == ALL ? named : frames(file, named);
    }
    return switch (this) {
      case FIRST -> images.subList(0, 1);
      case ALL -> images;
      case FRAMES -> withoutAuxiliary(frames(file, images), notes);
    };
  }

  /** The image that an input's selector picks, or else the first of its file. */
  public static ImageInfo first(InputFile input, ImageFile file) throws IOException {
    return FIRST.choose(input.name(), file.images(), input.selector(), note -> {}).get(0);
  }

  /** Whether an image is not named as a mask, a weight or an error. */
  public static boolean isScience(ImageInfo image) {
    return !AUXILIARY.matcher(image.name().toUpperCase(Locale.ROOT)).matches();
  }

  private static List<ImageInfo> named(String file, List<ImageInfo> images, String selector)
      throws BadInputException {
    List<ImageInfo> named =
        images.stream()
            .filter(
                image ->
                    selector.equals(Integer.toString(image.index()))
                        || selector.equalsIgnoreCase(image.name()))
            .toList();
    if (named.isEmpty()) {
      throw new BadInputException(
          file, "it has no image HDU [" + selector + "]", "Pick one of " + describe(images) + ".");
    }
    return named;
  }

  private static List<ImageInfo> frames(String file, List<ImageInfo> images)
      throws BadInputException {
    List<ImageInfo> frames =
        images.stream().filter(image -> image.axes() >= 2 && image.bands() == 1).toList();
    if (frames.isEmpty()) {
      throw new BadInputException(
          file,
          "it has no two-dimensional image, only " + describe(images),
          "Save one plane as an image of its own.");
    }
    return frames;
  }

  private static List<ImageInfo> withoutAuxiliary(List<ImageInfo> frames, Consumer<String> notes) {
    List<ImageInfo> science = new ArrayList<>();
    for (ImageInfo frame : frames) {
      String name = frame.name().toUpperCase(Locale.ROOT);
      if (AUXILIARY.matcher(name).matches()) {
        notes.accept(
            "Passed over HDUs named %s as masks, weights or errors; FILE[%s] picks them."
                .formatted(name, name));
      } else {
        science.add(frame);
      }
    }
    return science;
  }

  private static String describe(List<ImageInfo> images) {
    return images.stream()
        .map(
            image ->
                "[%d]%s %dx%d%s"
                    .formatted(
                        image.index(),
                        image.name().isEmpty() ? "" : " " + image.name(),
                        image.width(),
                        image.height(),
                        image.bands() == 1 ? "" : "x" + image.bands()))
        .collect(Collectors.joining(", "));
  }
}
