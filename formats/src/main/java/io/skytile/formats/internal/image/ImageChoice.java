package io.skytile.formats.internal.image;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Which of a file's images a command takes when the user names none. */
public enum ImageChoice {
  /** The first science image. */
  FIRST,
  ALL,
  /** Every two-dimensional image, except masks, weights and errors. */
  FRAMES,
  /** Every science image. A file of nothing but masks or weights is meant as it is. */
  SCIENCE;

  private static final Pattern INDEX = Pattern.compile("0|[1-9]\\d{0,8}");

  /**
   * The chosen images; none only for frames, if all are masks, weights or errors.
   *
   * @param selector an HDU index or EXTNAME, or empty
   * @param notes told what was passed over
   */
  public List<ImageInfo> choose(
      String file, List<ImageInfo> images, String selector, Consumer<String> notes)
      throws BadInputException {
    if (images.isEmpty()) {
      throw new BadInputException(file, "it holds no image", "Give a file with pixels.");
    }
    boolean picked = !selector.isEmpty();
    List<ImageInfo> offered = picked ? named(file, images, selector) : images;
    return switch (this) {
      case FIRST -> firstOf(file, picked ? offered : science(offered), notes);
      case ALL -> offered;
      case FRAMES -> picked ? frames(file, offered) : scienceFrames(file, offered, notes);
      case SCIENCE -> picked ? offered : science(offered);
    };
  }

  /** The image that an input's selector picks, or else the first science image of its file. */
  public static ImageInfo first(InputFile input, ImageFile file) throws IOException {
    return first(input, file, note -> {});
  }

  /** The same, with a warning if that leaves others out. */
  public static ImageInfo first(InputFile input, ImageFile file, Consumer<String> notes)
      throws IOException {
    return FIRST.choose(input.name(), file.images(), input.selector(), notes).get(0);
  }

  /** Whether an image is no mask, weight or error. */
  public static boolean isScience(ImageInfo image) {
    return Planes.keyOf(image).isEmpty();
  }

  /** The image of an index, among those of a file in their order. */
  public static Optional<ImageInfo> at(List<ImageInfo> images, int index) {
    int low = 0;
    for (int high = images.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (images.get(middle).index() < index) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    boolean found = low < images.size() && images.get(low).index() == index;
    return found ? Optional.of(images.get(low)) : Optional.empty();
  }

  private static List<ImageInfo> firstOf(
      String file, List<ImageInfo> images, Consumer<String> notes) {
    if (images.size() > 1) {
      notes.accept(
          "%s: only the first of its %d images is used; FILE[%d] picks the next, and commands with --all-hdus can take all"
              .formatted(file, images.size(), images.get(1).index()));
    }
    return images.subList(0, 1);
  }

  /** Beside frames or cubes, an array of one axis is a calibration or a list. */
  private static List<ImageInfo> science(List<ImageInfo> images) {
    if (images.size() == 1) {
      return images;
    }
    List<ImageInfo> science = images.stream().filter(ImageChoice::isScience).toList();
    if (science.isEmpty()) {
      return images;
    }
    int fewestAxes = Math.min(2, science.get(0).axes());
    return science.stream().filter(image -> image.axes() >= fewestAxes).toList();
  }

  private static List<ImageInfo> named(String file, List<ImageInfo> images, String selector)
      throws BadInputException {
    if (INDEX.matcher(selector).matches()) {
      Optional<ImageInfo> numbered = at(images, Integer.parseInt(selector));
      if (numbered.isPresent()) {
        return List.of(numbered.get());
      }
    }
    List<ImageInfo> named =
        images.stream().filter(image -> selector.equalsIgnoreCase(image.name())).toList();
    if (named.isEmpty()) {
      named =
          images.stream().filter(image -> selector.equalsIgnoreCase(Planes.keyOf(image))).toList();
    }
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

  private static List<ImageInfo> scienceFrames(
      String file, List<ImageInfo> images, Consumer<String> notes) throws BadInputException {
    List<ImageInfo> frames = frames(file, images);
    if (images.stream().anyMatch(image -> image.bands() > 1 && isScience(image))) {
      notes.accept(
          file + ": its cubes are passed over, and only its two-dimensional images are used");
    }
    List<ImageInfo> science = new ArrayList<>();
    for (ImageInfo frame : frames) {
      String key = Planes.keyOf(frame);
      if (!key.isEmpty()) {
        String name = Planes.isKey(frame.name()) ? frame.name().toUpperCase(Locale.ROOT) : key;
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
