package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.Ledger;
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

/** The first image of each input, for a job that must compare them all before any task runs. */
public final class Headers {
  private record Header(ImageInfo image, List<String> notes) {}

  private final Ledger ledger;
  private final TreeMap<Integer, ImageInfo> images = new TreeMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /** The ledger is told of each input that cannot be read. */
  public Headers(Configuration conf, List<InputFile> inputs, Ledger ledger) throws IOException {
    this.ledger = ledger;
    InParallel.read(
        InParallel.positions(inputs),
        input -> header(inputs.get(input), conf),
        (input, header) -> {
          images.put(input, header.image());
          notes.addAll(header.notes());
        },
        ledger::skip);
    ledger.requireAnyGood();
  }

  private static Header header(InputFile input, Configuration conf) throws IOException {
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      List<String> notes = new ArrayList<>(file.warnings());
      return new Header(ImageChoice.first(input, file, notes::add), notes);
    }
  }

  /** Forgets the inputs that were skipped meanwhile, and says if there were any. One must stay. */
  public boolean dropSkipped() throws IOException {
    ledger.requireAnyGood();
    return images.keySet().removeIf(input -> ledger.fault(input).isPresent());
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

  /** As messages name the images together. */
  public String name() {
    return first().file() + (images.size() == 1 ? "" : " and " + (images.size() - 1) + " more");
  }

  /** Warnings for the user, to which the job adds. */
  public Set<String> notes() {
    return notes;
  }
}
