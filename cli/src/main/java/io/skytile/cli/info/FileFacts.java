package io.skytile.cli.info;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.decode.Statistics;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** What was found in one file. */
record FileFacts(Format format, List<Image> images, List<String> warnings) {
  /** One image, with statistics if they were asked for. */
  record Image(ImageInfo info, String storage, @Nullable Statistics statistics) {
    String type() {
      return info.encoding().fileType().name().toLowerCase(Locale.ROOT);
    }
  }

  static FileFacts read(InputFile input, boolean withStatistics, Configuration conf)
      throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      List<String> warnings = new ArrayList<>();
      List<Image> images = new ArrayList<>();
      for (ImageInfo image :
          ImageChoice.ALL.choose(input.name(), file.images(), input.selector(), warnings::add)) {
        Statistics statistics = withStatistics ? statistics(file, image) : null;
        images.add(new Image(image, file.storage(image), statistics));
      }
      warnings.addAll(file.warnings());
      return new FileFacts(file.format(), images, warnings);
    }
  }

  /** Each field's own convention: astropy applies BSCALE, while GDAL leaves a scale unapplied. */
  private static Statistics statistics(ImageFile file, ImageInfo image) throws IOException {
    Encoding own = image.encoding();
    Encoding encoding =
        file.format() == Format.FITS ? own : new Encoding(own.type(), 1, 0, own.nodata());
    return Statistics.of(file.reader(image), image.bounds(), encoding);
  }
}
