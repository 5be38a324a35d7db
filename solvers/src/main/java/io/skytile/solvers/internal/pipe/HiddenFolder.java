package io.skytile.solvers.internal.pipe;

import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputStore;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Where the images wait that a later step needs as files, and that the user did not ask for. It
 * lies beside an output, and stays after a failure so that --resume can go on from there.
 */
final class HiddenFolder {
  private final OutputStore store;
  private final Path root;

  /** A fresh run takes a new number, since it is planned before the older copies may go. */
  private final String number;

  private final String prefix;
  private final boolean used;

  HiddenFolder(Configuration conf, String beside, boolean resumes) throws IOException {
    Path output = Locations.resolve(beside, conf);
    store = OutputStore.of(conf, output);
    root =
        store.qualify(
            Locations.child(
                output.isRoot() ? output : output.getParent(), "." + output.getName() + ".steps"));
    int latest =
        names().stream()
            .filter(name -> name.matches("\\d{1,9}"))
            .mapToInt(Integer::parseInt)
            .max()
            .orElse(0);
    used = latest > 0;
    number = String.valueOf(resumes && latest > 0 ? latest : latest + 1);
    prefix = ByteSources.displayName(root) + "/" + number + "/";
  }

  /** A path as a command would take it, whatever the default file system is. */
  static String argument(Path path) {
    return (Locations.isLocal(path) ? "file:" : "") + ByteSources.displayName(path);
  }

  private List<String> names() throws IOException {
    return store.kind(root) == OutputStore.Kind.FOLDER ? store.list(root) : List.of();
  }

  /** A folder for the step's images, or a file in a format that holds all of its first input. */
  String outputOf(Step step, String firstInput) {
    String name =
        argument(root)
            + "/"
            + number
            + "/"
            + step.name().replaceAll("\\W+", "-").replaceAll("-$", "");
    if (!step.role().givesOne()) {
      return name + "/";
    }
    ImageFormat format =
        ImageFormat.find(ImageFileNames.unwrapped(firstInput)).orElse(ImageFormat.FITS);
    return name
        + (format == ImageFormat.FITS || step.role() == StepRole.ONE_CUBE ? ".fits" : ".tif");
  }

  /** Whether an earlier run has left copies. */
  boolean isUsed() {
    return used;
  }

  /** How the names of its files begin. */
  String prefix() {
    return prefix;
  }

  /** Whether a name, or a line about one, points into this folder. */
  boolean holds(String text) {
    return text.contains(prefix);
  }

  /** A message without this folder's own path. */
  String shown(String text) {
    return text.replace(prefix, "");
  }

  void removeOlder() throws IOException {
    for (String name : names()) {
      if (!name.equals(number)) {
        store.delete(Locations.child(root, name));
      }
    }
  }

  void remove() throws IOException {
    store.delete(root);
  }

  void removeIfEmpty() throws IOException {
    store.deleteIfEmpty(Locations.child(root, number));
    store.deleteIfEmpty(root);
  }
}
