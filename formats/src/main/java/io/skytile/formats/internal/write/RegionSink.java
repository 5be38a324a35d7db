package io.skytile.formats.internal.write;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.Window;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The tasks' side of writing a job's images. */
public final class RegionSink implements Serializable {
  private static final long serialVersionUID = 1;

  private final String name;
  private final boolean folder;
  private final List<String> names;
  private final List<String> sources;
  private final Compression compression;
  private final String command;
  private final Path root;
  private final Path scratch;

  RegionSink(ImageResults results, Path root, Path scratch) {
    this.name = results.name();
    this.folder = results.target().isFolder();
    this.names = results.names();
    this.sources = results.sources();
    this.compression = results.target().compression();
    this.command = results.target().command();
    this.root = root;
    this.scratch = scratch;
  }

  /** Writes full-width rows of a result. All its runs must give an equal spec. */
  public Written write(
      Configuration conf, int result, ImageSpec spec, Window rows, RunWriter.Tiles tiles)
      throws IOException {
    boolean whole = rows.height() == spec.height();
    ImageSpec complete =
        spec.withCompression(compression)
            .withRowMultiple(whole ? 0 : 1)
            .withMetadata(
                command.isEmpty() ? spec.metadata() : spec.metadata().withHistory(command));
    Path file = Locations.child(root, names.get(result));
    ImageOutput output;
    try {
      output =
          ImageOutput.create(folder ? name + names.get(result) : name, file, scratch, complete);
    } catch (OutputException doesNotFit) {
      if (names.size() == 1) {
        throw doesNotFit;
      }
      return Written.skipped(result, doesNotFit.forInput(sources.get(result)));
    }
    Receipt receipt;
    try (RunWriter out = output.open(conf, rows.y(), rows.height())) {
      tiles.writeTo(out);
      receipt = out.finish();
    } catch (BadInputException bad) {
      return skip(result, bad);
    }
    if (whole) {
      output.assemble(conf, List.of(receipt));
      return new Written(
          result, null, null, null, stored(conf, root, names.get(result)), List.of());
    }
    return new Written(result, receipt, rows.y() == 0 ? output : null, null, List.of(), List.of());
  }

  /** The files of a completed image, as they are now. */
  static List<InputResult.Stored> stored(Configuration conf, Path root, String image)
      throws IOException {
    FileTree tree = new FileTree(conf);
    List<InputResult.Stored> files = new ArrayList<>();
    for (String name : ImageResults.files(image)) {
      Path path = Locations.child(root, name);
      FileEntry file =
          tree.find(path).orElseThrow(() -> new FileNotFoundException(path + " has gone"));
      files.add(new InputResult.Stored(name, file.length(), file.modifiedMillis()));
    }
    return files;
  }

  /** Leaves a result out of a folder; rethrows the cause if it is the job's only one. */
  public Written skip(int result, BadInputException cause) throws BadInputException {
    if (names.size() == 1) {
      throw cause;
    }
    return Written.skipped(result, cause);
  }
}
