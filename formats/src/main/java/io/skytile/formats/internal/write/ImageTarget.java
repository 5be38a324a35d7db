package io.skytile.formats.internal.write;

import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where and how the user wants images written: one file, or a folder with one for each input.
 *
 * @param text the name as it was typed; a folder's ends in a slash
 * @param format of a folder's files; null keeps each input's own
 * @param command recorded in each image, unless empty
 * @param bulk of a folder
 */
public record ImageTarget(
    Configuration conf,
    String text,
    boolean overwrite,
    Compression compression,
    @Nullable ImageFormat format,
    String command,
    RunPolicy bulk) {
  /** With no ledger. */
  public ImageTarget(
      Configuration conf,
      String text,
      boolean overwrite,
      Compression compression,
      @Nullable ImageFormat format,
      String command) {
    this(conf, text, overwrite, compression, format, command, RunPolicy.plain(false));
  }

  public ImageTarget with(RunPolicy other) {
    return new ImageTarget(conf, text, overwrite, compression, format, command, other);
  }

  /** With the default compression, and no recorded command. */
  public static ImageTarget of(Configuration conf, String text, boolean overwrite) {
    return new ImageTarget(conf, text, overwrite, Compression.DEFAULT, null, "");
  }

  public boolean isFolder() {
    return text.endsWith("/");
  }

  /**
   * Names the results, and refuses any that may not be written. Writes nothing.
   *
   * @param sources the input that each result is named after
   * @param inputs all that the job reads
   */
  public ImageResults results(List<InputFile> sources, List<InputFile> inputs) throws IOException {
    return results(sources, InputStamp.each(sources, conf), inputs);
  }

  /** The same, where a result depends on more than its source: on all that its stamp names. */
  public ImageResults results(
      List<InputFile> sources, List<InputStamp> stamps, List<InputFile> inputs) throws IOException {
    Path path = Locations.resolve(text, conf);
    String shown = ByteSources.displayName(path);
    List<String> sourceNames = sources.stream().map(InputFile::name).toList();
    if (!isFolder()) {
      if (sources.size() != 1) {
        throw new OutputException(
            shown,
            sources.size() + " inputs give " + sources.size() + " images",
            "End the output's name in / to write a folder of them.");
      }
      if (ImageFormat.find(shown).isEmpty()) {
        throw new OutputException(
            shown,
            "its extension names no image format",
            "Use .fits, .fits.fz, .tif, .img (ENVI) or .png, or end a folder's name in /.");
      }
      ImageFormat.of(shown).check(shown, compression);
      ProtectedFiles read = new ProtectedFiles(inputs);
      for (String name : ImageResults.files(path.getName())) {
        Path file = Locations.child(path.getParent(), name);
        StagedOutput.check(conf, file, overwrite, read.near(file));
      }
      Ledger ledger = Ledger.ofFile(conf, path, bulk.in(RunPolicy.Mode.PLAIN), overwrite, stamps);
      return new ImageResults(this, path, List.of(path.getName()), sourceNames, ledger, Set.of());
    }
    return inFolder(sources, stamps, inputs, "");
  }

  /** For a folder that gets a text file for each source, such as x.head for x.fits. */
  public ImageResults sidecars(List<InputFile> sources, String extension) throws IOException {
    return inFolder(sources, InputStamp.each(sources, conf), sources, extension);
  }

  private ImageResults inFolder(
      List<InputFile> sources, List<InputStamp> stamps, List<InputFile> inputs, String sidecar)
      throws IOException {
    Path path = Locations.resolve(text, conf);
    List<String> sourceNames = sources.stream().map(InputFile::name).toList();
    StagedOutput.checkFolder(conf, path);
    List<String> names = ResultNames.of(this, sources, sidecar);
    List<InputStamp> named =
        IntStream.range(0, names.size())
            .mapToObj(i -> stamps.get(i).with("as " + names.get(i)))
            .toList();
    Ledger ledger = Ledger.ofFolder(conf, path, bulk, overwrite, named);
    Set<Path> replaceable = checkFolder(path, names, ledger, new ProtectedFiles(inputs));
    return new ImageResults(this, path, names, sourceNames, ledger, replaceable);
  }

  /** Returns the files in the way that an earlier run wrote. */
  private Set<Path> checkFolder(Path folder, List<String> names, Ledger ledger, ProtectedFiles read)
      throws IOException {
    OutputStore store = OutputStore.of(conf, folder);
    Set<String> present = new HashSet<>();
    if (store.kind(folder) == OutputStore.Kind.FOLDER) {
      present.addAll(store.list(folder));
    }
    Set<Path> own = new HashSet<>();
    for (int result = 0; result < names.size(); result++) {
      String image = names.get(result);
      Optional<ImageFormat> kind = ImageFormat.find(image);
      if (kind.isPresent()) {
        kind.get().check(ByteSources.displayName(folder) + "/" + image, compression);
      }
      for (String name : ImageResults.files(image)) {
        if (present.contains(name.split("/", 2)[0])) {
          Path file = Locations.child(store.qualify(folder), name);
          boolean owned = ledger.owns(name);
          if (owned) {
            own.add(file);
          }
          if (ledger.isPending(result)) {
            StagedOutput.check(conf, file, owned || ledger.overwrites(), read.near(file));
          }
        }
      }
    }
    return own;
  }
}
