package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.table.HeaderColumns;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** The headers of a run's first inputs, for a table whose columns must be fixed before any task. */
public final class FirstHeaders implements HeaderColumns.Samples {
  private static final int MOST_FILES = 64;

  private final Configuration conf;
  private final Iterator<InputFile> files;
  private final Deque<ImageInfo> images = new ArrayDeque<>();

  public FirstHeaders(Configuration conf, List<InputFile> inputs) {
    this.conf = conf;
    this.files = inputs.stream().limit(MOST_FILES).iterator();
  }

  /** The unit of the map coordinates, if the first input is a scene on a map. FITS is not asked. */
  public static Optional<String> mapUnit(Configuration conf, List<InputFile> inputs)
      throws IOException {
    if (inputs.isEmpty() || inputs.get(0).name().matches("(?is).*\\.(fits?|fts|fz)(\\.\\w+)?")) {
      return Optional.empty();
    }
    return new FirstHeaders(conf, inputs)
        .next()
        .map(Metadata::georeference)
        .filter(place -> place.transform() != null)
        .map(place -> MapSystem.of(place.crs()).unit());
  }

  @Override
  public Optional<Metadata> next() throws IOException {
    while (images.isEmpty() && files.hasNext()) {
      images.addAll(imagesOf(files.next()));
    }
    return Optional.ofNullable(images.poll()).map(ImageInfo::metadata);
  }

  private List<ImageInfo> imagesOf(InputFile input) throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      return ImageChoice.SCIENCE.choose(input.name(), file.images(), input.selector(), note -> {});
    } catch (BadInputException toldByTheRun) {
      return List.of();
    }
  }
}
