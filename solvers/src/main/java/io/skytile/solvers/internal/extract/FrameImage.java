package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Grids;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.extract.measure.PsfFile;
import io.skytile.solvers.internal.extract.measure.PsfModel;
import io.skytile.solvers.internal.run.RegionInTask;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * An open image that an extraction reads, and from whose name its companions' names follow.
 *
 * @param path the qualified path of its file
 */
record FrameImage(ImageSource source, String path, OpenFiles files) {
  static FrameImage of(RegionInTask region) {
    return new FrameImage(region.source(), region.origin().path(), region.files());
  }

  @Nullable CompanionFile companion(String role, @Nullable CompanionName name) throws IOException {
    return name == null ? null : CompanionFile.open(role, name, files, path, source.info());
  }

  /** The image on which this frame's objects are detected. It may be the frame itself. */
  FrameImage detectionImage(@Nullable CompanionName name) throws IOException {
    String frame = source.info().file();
    if (name == null
        || (name.selector().isEmpty() && name.fileOf(frame).equals(frame) && name.matches(frame))) {
      return this;
    }
    String file = name.fileOf(frame);
    String other = file.equals(frame) ? path : CompanionName.path(file).toString();
    CompanionName picked = name;
    if (name.selector().isEmpty() && !file.equals(frame)) {
      List<ImageInfo> frames = framesOrNone(other);
      if (frames.size() == 1) {
        picked = new CompanionName(name.file(), Integer.toString(frames.get(0).index()));
      }
    }
    CompanionFile image = Objects.requireNonNull(companion("detection image", picked));
    Grids.difference(image.source().info(), source.info())
        .ifPresent(
            why ->
                files.note(
                    List.of(
                        "%s is measured at the pixels of %s, although %s."
                            .formatted(frame, file, why))));
    return new FrameImage(image.source(), other, files);
  }

  /** The model that PSFEx made of this image. */
  PsfModel psf(CompanionName name) throws IOException {
    ImageInfo image = source.info();
    if (!Section.suffixOf(image.file()).isEmpty()) {
      throw new BadInputException(
          image.file(),
          "a PSF model is placed by the pixels of the whole frame",
          "Leave out the section or PSF_NAME.");
    }
    List<Integer> frames = framesOrNone(path).stream().map(ImageInfo::index).toList();
    Path file = CompanionName.path(name.fileOf(image.file()));
    try (ByteSource bytes = ByteSources.open(file, files.configuration())) {
      return PsfFile.read(bytes, frames.indexOf(image.index()), frames.size());
    } catch (BadInputException bad) {
      throw new BadInputException(
          image.file(),
          "its PSF " + bad.file() + " is not usable: " + bad.reason(),
          "Give PSF_NAME a file that PSFEx wrote.");
    }
  }

  /** The images of a file that are no masks or weights. Opening it as a companion words a fault. */
  private List<ImageInfo> framesOrNone(String file) throws IOException {
    try {
      return ImageChoice.FRAMES.choose(file, files.images(file), "", note -> {});
    } catch (BadInputException bad) {
      return List.of();
    }
  }
}
