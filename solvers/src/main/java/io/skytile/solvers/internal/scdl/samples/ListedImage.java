package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFiles;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** An image whose header the driver has read, and which a task can open. */
public record ListedImage(Path path, ImageInfo info) implements Serializable {
  public static ListedImage of(InputFile input, Configuration conf) throws IOException {
    Path path = input.entry().path();
    try (ImageFile file = ImageFiles.open(path, conf)) {
      return new ListedImage(path, ImageChoice.first(input, file));
    }
  }

  public ImageFile open(Configuration conf) throws IOException {
    return ImageFiles.open(path, conf);
  }
}
