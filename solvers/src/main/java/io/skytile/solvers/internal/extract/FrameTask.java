package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.bulk.Harvest;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;

/** Extracts the whole images of one split, into one part of the catalogue. */
record FrameTask(ImageTask images, boolean strict) implements SplitTasks.SplitFunction<Harvest> {
  @Override
  public Harvest apply(Iterator<PartReader> parts) throws IOException {
    Harvest harvest = new Harvest();
    PartReader first = parts.next();
    try (TableParts.Writer out = images.table().create(first.configuration())) {
      extract(first, out, harvest);
      while (parts.hasNext()) {
        extract(parts.next(), out, harvest);
      }
    }
    return harvest;
  }

  private void extract(PartReader part, TableParts.Writer out, Harvest harvest) throws IOException {
    int input = part.part().input();
    try {
      for (ImageInfo image : part.images()) {
        if (images.takes(image)) {
          List<Chunk> chunks =
              images.whole(part, image, out, whyNoWcs -> harvest.remember(input, whyNoWcs));
          harvest.add(new Harvest.Frame(input, image.index(), chunks));
        }
      }
      harvest.note(input, part.notes());
    } catch (BadInputException bad) {
      if (strict) {
        throw bad;
      }

      harvest.skip(input, bad);
    }
  }
}
