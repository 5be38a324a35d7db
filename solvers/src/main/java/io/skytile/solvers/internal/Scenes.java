package io.skytile.solvers.internal;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ImageFile;
import io.skytile.formats.internal.ImageFiles;
import io.skytile.formats.internal.ImageInfo;
import io.skytile.formats.internal.input.ImageChoice;
import io.skytile.formats.internal.input.ImageSplit;
import io.skytile.formats.internal.input.InputFile;
import io.skytile.formats.internal.input.SplitPlanner;
import java.io.IOException;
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

  public Scenes(Configuration conf, List<InputFile> inputs) throws IOException {
    SplitPlanner planner = new SplitPlanner(conf, ImageChoice.FIRST, 0);
    for (int index = 0; index < inputs.size(); index++) {
      InputFile input = inputs.get(index);
      try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
        ImageInfo image =
            ImageChoice.FIRST
                .choose(input.name(), file.images(), input.selector(), notes::add)
                .get(0);
        planner.add(index, input);
        images.put(index, image);
        notes.addAll(file.warnings());
      } catch (BadInputException bad) {
        skipped.put(index, bad);
      }
    }
    requireAny();
    splits = planner.finish().splits();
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
    failures.forEach(skipped::putIfAbsent);
    images.keySet().removeAll(failures.keySet());
    requireAny();
  }

  private void requireAny() throws BadInputException {
    if (images.isEmpty()) {
      BadInputException first = skipped.pollFirstEntry().getValue();
      skipped.values().forEach(first::addSuppressed);
      throw first;
    }
  }
}
