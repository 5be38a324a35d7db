package io.skytile.solvers.internal;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.BadInputs;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.registry.ImageFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;

/** A job's inputs with their headers and splits. One that cannot be read is set aside. */
public final class Scenes {
  private final TreeMap<Integer, ImageInfo> images = new TreeMap<>();
  private final TreeMap<Integer, BadInputException> skipped = new TreeMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<ImageSplit> splits;

  private final boolean strict;

  private record Header(ImageInfo image, List<String> notes) {}

  /** A strict job ends at the first input that cannot be read. */
  public Scenes(Configuration conf, List<InputFile> inputs, boolean strict) throws IOException {
    this.strict = strict;
    InParallel.read(
        InParallel.positions(inputs),
        input -> header(inputs.get(input), conf),
        (input, header) -> {
          images.put(input, header.image());
          notes.addAll(header.notes());
        },
        this::setAside);
    splits =
        new SplitPlanner(conf, ImageChoice.FIRST, 0)
            .addAll(inputs, images::containsKey, this::setAside)
            .finish()
            .splits();
    requireAny();
  }

  private static Header header(InputFile input, Configuration conf) throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      List<String> found = new ArrayList<>();
      ImageInfo image =
          ImageChoice.FIRST
              .choose(input.name(), file.images(), input.selector(), found::add)
              .get(0);
      found.addAll(file.warnings());
      return new Header(image, found);
    }
  }

  /** The readable images by their position among the inputs. */
  public Map<Integer, ImageInfo> images() {
    return images;
  }

  public Collection<ImageInfo> all() {
    return images.values();
  }

  public int firstInput() {
    return images.firstKey();
  }

  public ImageInfo first() {
    return images.firstEntry().getValue();
  }

  /** As messages name the scenes together. */
  public String name() {
    return first().file() + (images.size() == 1 ? "" : " and " + (images.size() - 1) + " more");
  }

  public Map<Integer, BadInputException> skipped() {
    return skipped;
  }

  /** Warnings for the user, to which the job adds. */
  public Set<String> notes() {
    return notes;
  }

  /** The splits of the readable images. */
  public List<ImageSplit> splits() {
    return splits.stream()
        .map(
            split ->
                split.parts().stream().filter(part -> images.containsKey(part.input())).toList())
        .filter(parts -> !parts.isEmpty())
        .map(ImageSplit::new)
        .toList();
  }

  public void skip(Map<Integer, BadInputException> failures) throws BadInputException {
    for (Map.Entry<Integer, BadInputException> failure : failures.entrySet()) {
      setAside(failure.getKey(), failure.getValue());
    }
    requireAny();
  }

  private void setAside(int input, BadInputException fault) throws BadInputException {
    if (strict) {
      throw fault;
    }
    skipped.putIfAbsent(input, fault);
    images.remove(input);
  }

  private void requireAny() throws BadInputException {
    if (images.isEmpty()) {
      throw BadInputs.together(skipped.values());
    }
  }
}
