package io.skytile.formats.internal.write;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Names a folder's results after their inputs, keeping the inputs' own subfolders. */
public final class ResultNames {
  private ResultNames() {}

  static Optional<ImageFormat> formatByName(String name) {
    return ImageFormat.find(name).or(() -> ImageFormat.find(ImageFileNames.unwrapped(name)));
  }

  /** Takes the extension of results that are no images, or else nothing. */
  static List<String> of(ImageTarget target, List<InputFile> sources, String sidecar)
      throws IOException {
    Map<String, Integer> uses = new HashMap<>();
    sources.forEach(source -> uses.merge(source.name(), 1, Integer::sum));
    List<String> names = new ArrayList<>();
    Map<String, InputFile> owners = new HashMap<>();
    for (InputFile source : sources) {
      // Several HDUs of one file are told apart by their selectors.
      boolean shared = uses.getOrDefault(source.name(), 0) > 1 && !source.selector().isEmpty();
      String suffix = shared ? "_" + source.selector() : "";
      String name =
          ImageFileNames.stem(source.relativeName())
              + suffix
              + (sidecar.isEmpty() ? extension(target, source) : sidecar);
      InputFile owner = owners.putIfAbsent(name, source);
      if (owner != null) {
        throw new OutputException(
            target.text() + name,
            "both " + owner.name() + " and " + source.name() + " would get that name",
            "Give a folder that holds both, or run them apart.");
      }
      names.add(name);
    }
    return names;
  }

  private static String extension(ImageTarget target, InputFile source) throws IOException {
    String name = ImageFileNames.unwrapped(source.relativeName());
    ImageFormat format = target.format() != null ? target.format() : formatOf(target, source);
    boolean compressed = target.compression().compresses();
    String own =
        name.substring(
            Math.min(name.length(), ImageFileNames.stem(source.relativeName()).length()));
    String extension = ImageFormat.find(own).orElse(null) == format ? own : format.extension();
    return format == ImageFormat.FITS && compressed ? extension + ".fz" : extension;
  }

  private static ImageFormat formatOf(ImageTarget target, InputFile source) throws IOException {
    Optional<ImageFormat> named = formatByName(source.relativeName());
    if (named.isPresent()) {
      return named.get();
    }
    try (ImageFile file = ImageFiles.open(source.entry().path(), target.conf())) {
      return ImageFormat.valueOf(file.format().name());
    } catch (BadInputException unreadable) {
      // Its task will meet the same fault and report it; no file gets this name.
      return ImageFormat.FITS;
    }
  }
}
