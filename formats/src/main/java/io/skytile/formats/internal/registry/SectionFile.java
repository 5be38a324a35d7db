package io.skytile.formats.internal.registry;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.HeaderSections;
import io.skytile.formats.internal.image.ForwardingFile;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.io.Section;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A file whose images are all cut to one {@link Section}, with their coordinates moved to match. An
 * image that is too small for the section is refused only when it is read, since the user may have
 * picked another.
 */
record SectionFile(
    ImageFile content, Section section, List<ImageInfo> wholes, List<ImageInfo> images)
    implements ForwardingFile {

  /** On failure the file is closed. */
  static ImageFile of(ImageFile file, Section section) throws IOException {
    try {
      List<ImageInfo> wholes = file.images();
      return new SectionFile(
          file, section, wholes, wholes.stream().map(whole -> cut(whole, section)).toList());
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, file);
      throw failure;
    }
  }

  private static ImageInfo cut(ImageInfo whole, Section section) {
    Window window =
        section
            .within(whole.width(), whole.height())
            .filter(inside -> !Planes.isLookupTable(whole))
            .orElse(whole.bounds());
    Map<String, ImageInfo> planes = new HashMap<>();
    whole.planes().forEach((key, plane) -> planes.put(key, cut(plane, section)));
    Metadata metadata = whole.metadata();
    if (!window.equals(whole.bounds())) {
      metadata = metadata.withoutExtremes().shifted(window.x(), window.y());
      metadata = metadata.withCards(HeaderSections.cut(metadata.cards(), window));
    }
    return new ImageInfo(
        whole.file() + section,
        whole.index(),
        whole.name(),
        whole.axes(),
        window.width(),
        window.height(),
        whole.bands(),
        whole.encoding(),
        metadata,
        Map.copyOf(planes));
  }

  @Override
  public ImageReader reader(ImageInfo image) throws IOException {
    ImageInfo whole = ImageChoice.at(wholes, image.index()).orElseThrow();
    ImageInfo part = ImageChoice.at(images, image.index()).orElseThrow();
    refuseLookupTable(part);
    return new SectionReader(part, content.reader(whole), window(whole));
  }

  @Override
  public String storage(ImageInfo image) throws IOException {
    ImageInfo whole = ImageChoice.at(wholes, image.index()).orElseThrow();
    Window window = Planes.isLookupTable(whole) ? whole.bounds() : window(whole);
    String stored = content.storage(whole);
    return window.equals(whole.bounds())
        ? stored
        : (stored.isEmpty() ? "" : stored + ", ")
            + "cut from %dx%d".formatted(whole.width(), whole.height());
  }

  private Window window(ImageInfo whole) throws BadInputException {
    return section
        .within(whole.width(), whole.height())
        .orElseThrow(
            () ->
                new BadInputException(
                    whole.file() + section,
                    "the section reaches beyond the %dx%d pixels of %s"
                        .formatted(
                            whole.width(),
                            whole.height(),
                            wholes.size() == 1 ? "its image" : "HDU " + whole.index()),
                    "Give the columns first and then the rows, counting from 1."));
  }

  @Override
  public void copyHdu(int index, OutputStream out) throws IOException {
    Optional<ImageInfo> image = ImageChoice.at(images, index);
    if (image.isPresent()) {
      refuseLookupTable(image.get());
    }
    content.copyHdu(index, out);
  }

  /** In memory the tables follow the reference pixel, but a copy of their HDU would not. */
  private static void refuseLookupTable(ImageInfo image) throws BadInputException {
    if (Planes.isLookupTable(image)) {
      throw new BadInputException(
          image.file(),
          "the look-up tables of its distortion cannot be written for a section",
          "Take the whole image, or resample the section with \"skytile warp\".");
    }
  }

  /** The content has applied its mask to the pixels already. */
  @Override
  public Optional<ImageReader> mask() {
    return Optional.empty();
  }
}
