package io.skytile.formats.internal.write;

import io.skytile.formats.internal.envi.EnviEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * The files that a job will write, already checked.
 *
 * @param path the file or the folder
 * @param names each result's name; relative to the folder, if there is one
 * @param sources the input that each is named after
 * @param ledger which results are finished, by their positions
 * @param replaceable the files of an earlier run that this one writes again
 */
public record ImageResults(
    ImageTarget target,
    Path path,
    List<String> names,
    List<String> sources,
    Ledger ledger,
    Set<Path> replaceable) {
  /** The file or folder as messages show it. */
  public String name() {
    return ByteSources.displayName(path) + (target.isFolder() ? "/" : "");
  }

  /** Refuses an image that a result's format or codec cannot hold, before any task runs. */
  public void check(int result, ImageSpec spec) throws OutputException {
    String name = target.isFolder() ? name() + names.get(result) : name();
    ImageFormat.encoder(name, spec.withCompression(target.compression()));
  }

  /** The files that make up a result: for ENVI, the header too. */
  public static List<String> files(String name) {
    return ImageFormat.find(name).orElse(null) == ImageFormat.ENVI
        ? List.of(name, EnviEncoder.headerName(name))
        : List.of(name);
  }
}
