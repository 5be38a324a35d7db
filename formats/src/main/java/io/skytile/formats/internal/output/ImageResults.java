package io.skytile.formats.internal.output;

import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * The files that a job will write, already checked.
 *
 * @param path the file or the folder
 * @param names each result's name; relative to the folder, if there is one
 * @param sources the input that each is named after
 */
public record ImageResults(
    ImageTarget target, Path path, List<String> names, List<String> sources) {
  /** The file or folder as messages show it. */
  public String name() {
    return OutputStore.display(path) + (target.isFolder() ? "/" : "");
  }

  /** Refuses an image that a result's format or codec cannot hold, before any task runs. */
  public void check(int result, ImageSpec spec) throws OutputException {
    String name = target.isFolder() ? name() + names.get(result) : name();
    ImageFormat.encoder(name, spec.withCompression(target.compression()));
  }

  /** Makes the staging folder. */
  public ImageWrites begin() throws OutputException {
    return new ImageWrites(this);
  }
}
