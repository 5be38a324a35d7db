package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.plan.InputLister;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The inputs of each of a job's results.
 *
 * @param namesake the place, in each bundle, of the file that its result is named after
 */
public record Bundles(List<List<InputFile>> members, int namesake) {
  public Bundles(List<List<InputFile>> members) {
    this(members, 0);
  }

  /** One result from all the files. */
  public static Bundles one(List<InputFile> files) {
    return new Bundles(List.of(files));
  }

  /** One result from each file. */
  public static Bundles each(List<InputFile> files) {
    return new Bundles(files.stream().map(List::of).toList());
  }

  /**
   * One result for each name that all groups have. Extensions count only where they alone tell a
   * group's files apart, so the groups may differ in format.
   *
   * @param groups the files of each folder, and {@code names} how the user called it
   * @param alone told of each file that is left out
   */
  public static Bundles byName(
      List<List<InputFile>> groups, List<String> names, InputLister.FaultHandler alone)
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
    for (BadInputException fault : unpaired) {
      alone.skip(fault);
    }
    return new Bundles(members);
  }

  /** These bundles, each with one and the same file put in at a place. */
  public Bundles sharing(InputFile file, int place) {
    List<List<InputFile>> longer = new ArrayList<>();
    for (List<InputFile> bundle : members) {
      List<InputFile> files = new ArrayList<>(bundle);
      files.add(place, file);
      longer.add(files);
    }
    return new Bundles(longer, place <= namesake ? namesake + 1 : namesake);
  }

  /** The file that each result is named after. */
  public List<InputFile> firsts() {
    return members.stream().map(files -> files.get(namesake)).toList();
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

  /** The paths of all files, and some more. */
  public List<Path> pathsAnd(List<Path> others) {
    return Stream.concat(all().stream().map(file -> file.entry().path()), others.stream()).toList();
  }

  /** One for each bundle, whose result is made again if any of its images has changed. */
  public List<InputStamp> stamps(Configuration conf) throws IOException {
    Iterator<InputStamp> files = InputStamp.each(all(), conf).iterator();
    List<InputStamp> stamps = new ArrayList<>();
    for (List<InputFile> bundle : members) {
      List<InputStamp> own = new ArrayList<>();
      bundle.forEach(member -> own.add(files.next()));
      InputStamp named = own.remove(namesake);
      stamps.add(named.with(own.stream().map(InputStamp::text).collect(Collectors.joining("; "))));
    }
    return stamps;
  }
}
