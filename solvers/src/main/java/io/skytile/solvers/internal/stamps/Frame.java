package io.skytile.solvers.internal.stamps;

import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.run.Recipe;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * An image that stamps may be cut from.
 *
 * @param input its file's place among the inputs
 * @param whyNoProjection a phrase, if there is no projection
 */
record Frame(
    int input,
    Path path,
    String name,
    int hdu,
    int width,
    int height,
    String unit,
    @Nullable SkyProjection projection,
    String whyNoProjection)
    implements Serializable {

  /** The frames of one input, and what reading their headers found amiss. */
  record OfFile(List<Frame> frames, List<String> notes) {}

  /** The same images as extraction takes, from their headers. */
  static OfFile list(int index, InputFile input, Configuration conf) throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      List<String> notes = new ArrayList<>();
      List<Frame> frames =
          ImageChoice.FRAMES
              .choose(input.name(), file.images(), input.selector(), notes::add)
              .stream()
              .map(image -> of(index, input, image))
              .toList();
      notes.addAll(file.warnings());
      return new OfFile(frames, notes);
    }
  }

  private static Frame of(int index, InputFile input, ImageInfo image) {
    StringBuilder whyNot = new StringBuilder();
    SkyProjection projection = SkyProjection.of(image.metadata(), whyNot::append).orElse(null);
    return new Frame(
        index,
        input.entry().path(),
        input.name(),
        image.index(),
        image.width(),
        image.height(),
        image.metadata().unit(),
        projection,
        whyNot.toString());
  }

  ImageSource open(OpenFiles files) throws IOException {
    return new Recipe.Stored(path.toString(), hdu).open(files);
  }

  Window bounds() {
    return new Window(0, 0, width, height);
  }

  /** How far inside the nearest edge a position lies, in pixels; negative outside. */
  double depth(double x, double y) {
    return Math.min(Math.min(x + 0.5, width - 0.5 - x), Math.min(y + 0.5, height - 0.5 - y));
  }
}
