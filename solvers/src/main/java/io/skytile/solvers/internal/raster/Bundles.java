package io.skytile.solvers.internal.raster;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The inputs of each of a job's results.
 *
 * @param unpaired why other files were left out
 */
public record Bundles(List<List<InputFile>> members, List<BadInputException> unpaired) {
  /** One result from all the files. */
  public static Bundles one(List<InputFile> files) {
    return new Bundles(List.of(files), List.of());
  }

  /** One result from each file. */
  public static Bundles each(List<InputFile> files) {
    return new Bundles(files.stream().map(List::of).toList(), List.of());
  }

  /**
   * One result for each name that all groups have. Extensions count only where they alone tell a
   * group's files apart, so the groups may differ in format.
   *
   * @param groups the files of each folder, and {@code names} how the user called it
   */
  public static Bundles byName(List<List<InputFile>> groups, List<String> names)
      throws BadInputException {
    Function<InputFile, String> stem = file -> ImageFileNames.stem(file.relativeName());
    boolean stemsDiffer =
        groups.stream()
            .allMatch(files -> files.stream().map(stem).distinct().count() == files.size());
    List<Map<String, InputFile>> named = new ArrayList<>();
    for (List<InputFile> files : groups) {
      named.add(index(files, stemsDiffer ? stem : InputFile::relativeName));
    }
    List<List<InputFile>> members = new ArrayList<>();
    List<BadInputException> unpaired = new ArrayList<>();
    for (int group = 0; group < named.size(); group++) {
      for (Map.Entry<String, InputFile> file : named.get(group).entrySet()) {
        List<InputFile> partners =
            named.stream()
                .takeWhile(files -> files.containsKey(file.getKey()))
                .map(files -> files.get(file.getKey()))
                .toList();
        if (partners.size() < named.size()) {
          unpaired.add(
              new BadInputException(
                  file.getValue().name(),
                  "it has no partner of that name in " + names.get(partners.size()),
                  "Give the images of one scene the same name."));
        } else if (group == 0) {
          members.add(partners);
        }
      }
    }
    if (members.isEmpty()) {
      throw unpaired.get(0);
    }
    return new Bundles(members, unpaired);
  }

  /** Refuses images that differ in their number of bands. */
  public static void requireSameBands(List<ImageInfo> images) throws BadInputException {
    ImageInfo first = images.get(0);
    for (ImageInfo image : images) {
      if (image.bands() != first.bands()) {
        throw new BadInputException(
            image.file(),
            "it has %d band(s), but %s has %d"
                .formatted(image.bands(), first.file(), first.bands()),
            "Pick a band of each with \"skytile calc\".");
      }
    }
  }

  /** The file that each result is named after. */
  public List<InputFile> firsts() {
    return members.stream().map(files -> files.get(0)).toList();
  }

  public List<InputFile> all() {
    return members.stream().flatMap(List::stream).toList();
  }

  private static Map<String, InputFile> index(
      List<InputFile> files, Function<InputFile, String> name) throws BadInputException {
    Map<String, InputFile> byName = new LinkedHashMap<>();
    for (InputFile file : files) {
      InputFile other = byName.putIfAbsent(name.apply(file), file);
      if (other != null) {
        throw new BadInputException(
            file.name(),
            "it has the same name as " + other.name() + ", so neither can be paired",
            "Give a folder that holds both.");
      }
    }
    return byName;
  }
}
