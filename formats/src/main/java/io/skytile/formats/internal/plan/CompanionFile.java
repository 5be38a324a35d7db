package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** The open image that goes with one frame. Its faults are reported as the frame's. */
public final class CompanionFile {
  private final String role;
  private final ImageInfo frame;

  private final ImageSource reader;

  private CompanionFile(String role, ImageInfo frame, ImageSource reader) {
    this.role = role;
    this.frame = frame;

    this.reader = reader;
  }

  /**
   * Valid until the files close.
   *
   * @param role as messages call it, such as "weight image"
   * @param framePath the qualified path of the frame's file
   */
  public static CompanionFile open(
      String role, CompanionName name, OpenFiles files, String framePath, ImageInfo frame)
      throws IOException {
    String path = name.fileOf(frame.file());
    boolean ownFile = path.equals(frame.file());
    if (ownFile && name.selector().isEmpty()) {
      throw new BadInputException(
          frame.file(),
          "'" + name + "' names no other file as its " + role,
          "Give a pattern that fits its name.");
    }
    String qualified = ownFile ? framePath : CompanionName.path(path).toString();
    try {
      ImageInfo image = pair(name, path, files.images(qualified), frame, files.images(framePath));
      // A new solution beside the frame moves no pixel, and its companions keep the old one.
      boolean solvedAnew = HeadFile.beside(new Path(framePath), files.configuration()).isPresent();
      ImageInfo grid = solvedAnew ? frame.withMetadata(Metadata.NONE) : frame;
      files.note(GridCheck.require(image, grid, files.configuration()));
      return new CompanionFile(role, frame, files.source(qualified, image));
    } catch (BadInputException bad) {
      throw asFrames(role, frame, bad);
    }
  }

  /** Whether an image is one that the name picks within a frame's own file. */
  public static boolean isPicked(CompanionName name, ImageInfo image) {
    return !name.selector().isEmpty()
        && name.fileOf(image.file()).equals(image.file())
        && isNamed(image, name.selector());
  }

  private static boolean isNamed(ImageInfo image, String selector) {
    if (selector.matches("\\d+")) {
      return selector.equals(Integer.toString(image.index()));
    }
    String word = Pattern.quote(selector.toUpperCase(Locale.ROOT));
    return image.name().toUpperCase(Locale.ROOT).matches("(.*[._ -])?" + word + "[._-]?\\d*");
  }

  /** Among several candidates: that of the frame's EXTNAME, else its EXTVER, else its place. */
  private static ImageInfo pair(
      CompanionName name, String path, List<ImageInfo> images, ImageInfo frame, List<ImageInfo> own)
      throws BadInputException {
    List<ImageInfo> candidates =
        evident(name, path, images, frame, own)
            .map(List::of)
            .orElseGet(
                () ->
                    images.stream()
                        .filter(
                            image -> name.selector().isEmpty() || isNamed(image, name.selector()))
                        .toList());
    if (candidates.isEmpty()) {
      String wanted = name.selector().isEmpty() ? "" : " HDU [" + name.selector() + "]";
      throw new BadInputException(path, "it has no image" + wanted, "");
    }
    if (candidates.size() > 1) {
      candidates = narrowed(candidates, frame, peers(name, frame, own));
    }
    if (candidates.size() != 1) {
      throw new BadInputException(
          path, "it is not clear which of its images goes with HDU " + frame.index(), "");
    }
    ImageInfo image = candidates.get(0);
    if (!image.bounds().equals(frame.bounds()) || image.bands() != 1) {
      throw new BadInputException(
          path,
          "it has %dx%d%s pixels and the frame %dx%d"
              .formatted(
                  image.width(),
                  image.height(),
                  image.bands() == 1 ? "" : "x" + image.bands(),
                  frame.width(),
                  frame.height()),
          "");
    }
    return image;
  }

  /** Spares a search for each frame of a file of thousands: its own plane, or its twin. */
  private static Optional<ImageInfo> evident(
      CompanionName name,
      String path,
      List<ImageInfo> images,
      ImageInfo frame,
      List<ImageInfo> own) {
    if (!name.selector().isEmpty()) {
      return ImageChoice.at(own, frame.index())
          .filter(stored -> path.equals(frame.file()))
          .map(stored -> stored.planes().get(name.selector().toUpperCase(Locale.ROOT)));
    }
    return ImageChoice.at(images, frame.index())
        .filter(twin -> images.size() == own.size() && twin.name().equalsIgnoreCase(frame.name()))
        .filter(twin -> version(twin).equals(version(frame)));
  }

  /** The frames of the frame's file, itself included. */
  private static List<Integer> peers(CompanionName name, ImageInfo frame, List<ImageInfo> own)
      throws BadInputException {
    return ImageChoice.FRAMES.choose(frame.file(), own, "", note -> {}).stream()
        .filter(image -> !isPicked(name, image))
        .map(ImageInfo::index)
        .toList();
  }

  private static List<ImageInfo> narrowed(
      List<ImageInfo> candidates, ImageInfo frame, List<Integer> peers) {
    List<ImageInfo> namesakes =
        candidates.stream()
            .filter(image -> !frame.name().isEmpty() && frame.name().equalsIgnoreCase(image.name()))
            .toList();
    List<ImageInfo> left = namesakes.isEmpty() ? candidates : namesakes;
    List<ImageInfo> ofVersion =
        left.stream()
            .filter(image -> version(frame).isPresent() && version(image).equals(version(frame)))
            .toList();
    if (ofVersion.size() == 1) {
      return ofVersion;
    }
    int place = peers.indexOf(frame.index());
    return left.size() == peers.size() && place >= 0 ? List.of(left.get(place)) : left;
  }

  private static OptionalLong version(ImageInfo image) {
    return Cards.of(image.metadata().cards()).integer("EXTVER");
  }

  /** The image itself, whose faults name its own file. */
  public ImageSource source() {
    return reader;
  }

  /** Fills the start of an array with physical values. */
  public void read(Window window, float[] out) throws IOException {
    try {
      reader.read(window, 0, 1, out);
    } catch (BadInputException bad) {
      throw asFrames(role, frame, bad);
    }
  }

  /** Whole numbers, with all 32 bits that a float would round away. Missing ones are 0. */
  public int[] readIntegers(Window window) throws IOException {
    int[] integers = new int[(int) window.area()];
    ImageInfo image = reader.info();
    if (image.encoding().type().isInteger()
        && image.encoding().type().bytes() == Integer.BYTES
        && !image.encoding().isScaled()) {
      byte[] stored = new byte[integers.length * Integer.BYTES];
      try {
        reader.readStored(window, 0, 1, stored);
      } catch (BadInputException bad) {
        throw asFrames(role, frame, bad);
      }
      ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(integers);
    } else {
      float[] values = new float[integers.length];
      read(window, values);
      for (int i = 0; i < values.length; i++) {
        integers[i] = (int) values[i];
      }
    }
    return integers;
  }

  private static BadInputException asFrames(String role, ImageInfo frame, BadInputException bad) {
    String which = bad.file().equals(frame.file()) ? "" : " " + bad.file();
    return new BadInputException(
        frame.file(),
        "its " + role + which + " is not usable: " + bad.reason(),
        bad.remedy().contains("--ignore-grid")
            ? "Give each frame a " + role + " on its own grid, or add --ignore-grid."
            : "Give each frame a " + role + " of its own size.");
  }
}
