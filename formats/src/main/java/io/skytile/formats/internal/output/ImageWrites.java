package io.skytile.formats.internal.output;

import io.skytile.formats.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;

/** The driver's side of writing a job's images. Closing without a commit leaves nothing. */
public final class ImageWrites implements Closeable {
  private final ImageResults results;
  private final StagedOutput staged;

  ImageWrites(ImageResults results) throws OutputException {
    this.results = results;
    ImageTarget target = results.target();
    this.staged = StagedOutput.begin(target.conf(), results.path(), target.overwrite());
  }

  /** Makes the results' folders, and returns what tasks write to. */
  public ImageSink sink() throws OutputException {
    Set<Path> folders = new HashSet<>();
    try {
      for (String name : results.names()) {
        Path folder = OutputStore.child(root(), name).getParent();
        if (folders.add(folder)) {
          staged.store().makeFolders(folder);
        }
      }
    } catch (IOException failure) {
      throw OutputException.of(results.name(), failure);
    }
    return new ImageSink(results, root(), staged.scratch());
  }

  private Path root() {
    return results.target().isFolder() ? staged.result() : staged.result().getParent();
  }

  /**
   * Completes the images and gives them their names. A result with a skipped run is left out; if
   * that leaves none, the first cause is thrown.
   */
  public void commit(Collection<Written> runs) throws IOException {
    Map<Integer, List<Written>> byResult = new TreeMap<>();
    runs.forEach(run -> byResult.computeIfAbsent(run.result(), r -> new ArrayList<>()).add(run));
    List<BadInputException> skipped = new ArrayList<>();
    for (int result = 0; result < results.names().size(); result++) {
      String name = results.names().get(result);
      List<Written> own = byResult.get(result);
      if (own == null) {
        throw new IllegalStateException("No task wrote " + name);
      }
      BadInputException cause =
          own.stream().map(Written::skipped).filter(Objects::nonNull).findFirst().orElse(null);
      if (cause != null) {
        skipped.add(cause);
        staged.store().delete(OutputStore.child(root(), name));
      } else {
        assemble(own);
      }
    }
    if (skipped.size() == results.names().size()) {
      IOException first = Written.shown(skipped.get(0));
      skipped.stream().skip(1).map(Written::shown).forEach(first::addSuppressed);
      throw first;
    }
    staged.commit();
  }

  private void assemble(List<Written> runs) throws OutputException {
    List<Receipt> receipts = runs.stream().map(Written::receipt).filter(Objects::nonNull).toList();
    if (!receipts.isEmpty()) {
      runs.stream()
          .map(Written::output)
          .filter(Objects::nonNull)
          .findFirst()
          .orElseThrow(() -> new IllegalStateException("No task wrote an image's first row"))
          .assemble(results.target().conf(), receipts);
    }
  }

  @Override
  public void close() throws IOException {
    staged.close();
  }
}
