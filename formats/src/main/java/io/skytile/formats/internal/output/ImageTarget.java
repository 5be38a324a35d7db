package io.skytile.formats.internal.output;

import io.skytile.formats.internal.input.InputFile;
import io.skytile.formats.internal.input.Locations;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where and how the user wants images written: one file, or a folder with one for each input.
 *
 * @param text the name as it was typed; a folder's ends in a slash
 * @param format of a folder's files; null keeps each input's own
 * @param command recorded in each image, unless empty
 */
public record ImageTarget(
    Configuration conf,
    String text,
    boolean overwrite,
    Compression compression,
    @Nullable ImageFormat format,
    String command) {
  /** With the default compression, and no recorded command. */
  public static ImageTarget of(Configuration conf, String text, boolean overwrite) {
    return new ImageTarget(conf, text, overwrite, Compression.DEFAULT, null, "");
  }

  /** The same settings for a second output. */
  public ImageTarget named(String other) {
    return new ImageTarget(conf, other, overwrite, compression, format, command);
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
    Path path = Locations.resolve(text, conf);
    String shown = OutputStore.display(path);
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
      checkFile(path, ProtectedFiles.of(inputs));
      return new ImageResults(this, path, List.of(path.getName()), sourceNames);
    }
    StagedOutput.checkFolder(conf, path);
    List<String> names = ResultNames.of(this, sources);
    OutputStore store = OutputStore.of(conf, path);
    Set<String> present = new HashSet<>();
    if (store.kind(path) == OutputStore.Kind.FOLDER) {
      present.addAll(store.list(path));
    }
    ProtectedFiles protectedFiles = ProtectedFiles.of(inputs);
    for (String name : names) {
      ImageFormat.of(name).check(shown + "/" + name, compression);
      if (present.contains(name.split("/", 2)[0])
          || present.contains(EnviEncoder.headerName(name))) {
        checkFile(OutputStore.child(path, name), protectedFiles);
      }
    }
    return new ImageResults(this, path, names, sourceNames);
  }

  private void checkFile(Path file, ProtectedFiles inputs) throws IOException {
    StagedOutput.check(conf, file, overwrite, inputs.near(file));
    if (ImageFormat.of(file.getName()) == ImageFormat.ENVI) {
      Path header = OutputStore.child(file.getParent(), EnviEncoder.headerName(file.getName()));
      StagedOutput.check(conf, header, overwrite, inputs.near(header));
    }
  }
}
