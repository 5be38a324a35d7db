package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.envi.EnviFile;
import io.skytile.formats.internal.envi.EnviNames;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.io.TextFiles;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.SetInputs;
import io.skytile.formats.internal.tileset.TileSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Expands INPUT arguments: files, folders, globs and {@code @lists}, with an HDU or a section. */
public final class InputLister {
  private static final Pattern SELECTOR = Pattern.compile("(?s)(.+)\\[([^\\[\\]/]+)]");
  private static final Pattern IMAGE_NAME =
      Pattern.compile("(?s).*\\.(fits?|fts|fz|tiff?)(\\.(gz|bz2))?", Pattern.CASE_INSENSITIVE);

  private static final Pattern EXTENSION = Pattern.compile("(?s).*\\.[A-Za-z]\\w{0,7}");

  /** What other programs leave beside an image, and a wildcard therefore passes over. */
  private static final Pattern SIDECAR =
      Pattern.compile(
          "(?s).*\\.(aux|aux\\.xml|ovr|msk|tfw|tifw|wld|prj|rpb|sta|enp|crc|a?head)|_SUCCESS",
          Pattern.CASE_INSENSITIVE);

  /**
   * Takes the fault of an argument, a line of a list or a subfolder; throws it to end the listing.
   */
  public interface FaultHandler {
    void skip(BadInputException fault) throws BadInputException;
  }

  /** An argument, or a line of the list. */
  private record Name(String text, @Nullable Path list) {}

  /** A file, with the path by which it was named, unless it was found in a folder or a set. */
  private record Found(InputFile file, @Nullable Path spelling) {}

  /** Names are looked up so many at a time, so that a long list takes little memory. */
  private static final int WAVE = 4096;

  private final Configuration conf;
  private final FileTree tree;
  private final List<Found> files = new ArrayList<>();
  private final List<BadInputException> faults = new ArrayList<>();

  private InputLister(Configuration conf, FileTree tree) {
    this.conf = conf;
    this.tree = tree;
  }

  /** The files in the order of the arguments, and by name within a folder or glob. */
  public static List<InputFile> list(List<String> arguments, Configuration conf)
      throws IOException {
    return list(
        arguments,
        conf,
        fault -> {
          throw fault;
        });
  }

  /** The same, without what is missing or may not be read. */
  public static List<InputFile> list(
      List<String> arguments, Configuration conf, FaultHandler handler) throws IOException {
    List<Name> names = new ArrayList<>();
    for (String argument : arguments) {
      if (argument.startsWith("@") && argument.length() > 1) {
        names.addAll(lines(Locations.resolve(argument.substring(1), conf), conf));
      } else {
        names.add(new Name(argument, null));
      }
    }
    FileTree tree = new FileTree(conf);
    List<InputFile> all = new ArrayList<>();
    Map<Path, Path> spellings = new HashMap<>();
    for (int from = 0; from < names.size(); from += WAVE) {
      List<Name> wave = names.subList(from, Math.min(names.size(), from + WAVE));
      for (InputLister lister :
          InParallel.map(wave, name -> new InputLister(conf, tree).lookUp(name))) {
        for (BadInputException fault : lister.faults) {
          handler.skip(fault);
        }
        lister.files.stream()
            .filter(found -> counts(found, spellings))
            .forEach(found -> all.add(found.file()));
      }
    }
    return all;
  }

  /** The images in a folder and below it, which may be none. */
  public static List<InputFile> below(Path folder, Configuration conf, FaultHandler handler)
      throws IOException {
    InputLister lister = new InputLister(conf, new FileTree(conf));
    lister.addFolder(folder, "", "", new FolderWalk(lister.tree, folder));
    for (BadInputException fault : lister.faults) {
      handler.skip(fault);
    }
    return lister.files.stream().map(Found::file).toList();
  }

  /** A glob that matches both an ENVI header and its data file counts them once. */
  private static boolean counts(Found found, Map<Path, Path> spellings) {
    Path spelling = found.spelling();
    return spelling == null
        || spellings
            .computeIfAbsent(found.file().entry().path(), first -> spelling)
            .equals(spelling);
  }

  private static List<Name> lines(Path list, Configuration conf) throws IOException {
    List<Name> names =
        TextFiles.readLines(list, conf).stream()
            .map(line -> unquoted(line.strip()))
            .filter(entry -> !entry.isEmpty() && !entry.startsWith("#"))
            .map(entry -> new Name(entry, list))
            .toList();
    if (names.isEmpty()) {
      throw new BadInputException(
          ByteSources.displayName(list), "the list names no file", "Put one path on each line.");
    }
    return names;
  }

  private InputLister lookUp(Name name) throws IOException {
    String text = name.text();
    Path list = name.list();
    try {
      // A relative name in a list counts from the working folder, or else from the list's own.
      if (!add(text)
          && (list == null || text.startsWith("/") || !add(list.getParent() + "/" + text))) {
        faults.add(
            missing(text, list == null ? "" : " (named in " + ByteSources.displayName(list) + ")"));
      }
    } catch (BadInputException fault) {
      faults.add(fault);
    }
    return this;
  }

  /** Explorer's "Copy as path" and spreadsheets put quotes around a path. */
  private static String unquoted(String text) {
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  /** Returns false if nothing has that name. */
  private boolean add(String argument) throws IOException {
    if (argument.isEmpty()) {
      return false;
    }
    Optional<Section> section = Section.of(argument);
    if (section.isPresent()) {
      return addSections(Section.strip(argument), section.get());
    }
    Path path = Locations.resolve(argument, conf);
    Matcher selected = SELECTOR.matcher(argument);
    if (selected.matches()
        && tree.find(path).isEmpty()
        && addMatches(Locations.resolve(selected.group(1), conf), selected.group(2).strip())) {
      return true;
    }
    return addMatches(path, "") || addFromSet(argument);
  }

  private boolean addSections(String name, Section section) throws IOException {
    if (!Section.suffixOf(name).isEmpty()) {
      throw new BadInputException(name + section, "it has two sections", "Give one.");
    }
    boolean found = add(name);
    files.replaceAll(whole -> new Found(section.cut(whole.file()), whole.spelling()));
    return found;
  }

  /** SET[name] where the name has folders or brackets of its own. */
  private boolean addFromSet(String argument) throws IOException {
    for (int open = argument.indexOf('[', 1);
        open > 0 && argument.endsWith("]");
        open = argument.indexOf('[', open + 1)) {
      Path folder = Locations.resolve(argument.substring(0, open), conf);
      if (tree.find(folder).filter(FileEntry::isFolder).isPresent()
          && TileSet.isSet(tree.list(folder))) {
        addSet(folder, "", argument.substring(open + 1, argument.length() - 1));
        return true;
      }
    }
    return false;
  }

  /** All of a set's images in order, or the one that the selector names. */
  private void addSet(Path folder, String prefix, String selector) throws IOException {
    TileSet set = TileSet.read(folder, conf);
    SetInputs inputs = new SetInputs(set, tree);
    for (Manifest.Image image :
        selector.isEmpty() ? set.manifest().images() : List.of(set.select(selector))) {
      files.add(new Found(inputs.of(image, prefix, ""), null));
    }
  }

  /** SET/name, as catalogues show a set's image. */
  private boolean addImageOfSet(Path path, String selector) throws IOException {
    TileSet set = TileSet.owning(path, conf).orElse(null);
    if (set != null) {
      InputFile image = new SetInputs(set, tree).of(set.imageAt(path).orElseThrow(), "", selector);
      files.add(new Found(image, null));
    }
    return set != null;
  }

  private boolean addMatches(Path pattern, String selector) throws IOException {
    List<FileEntry> matches = Globs.expand(pattern, tree);
    int before = files.size();
    boolean named = false;
    for (FileEntry match : matches) {
      if (match.isUnspeakable()) {
        faults.add(ByteSources.unspeakable(ByteSources.displayName(match.path())));
      } else if (match.isFolder()) {
        String prefix = matches.size() == 1 ? "" : match.name() + "/";
        addFolder(match.path(), prefix, selector, new FolderWalk(tree, match.path()));
      } else if (match.path().equals(pattern) || !SIDECAR.matcher(match.name()).matches()) {
        addFile(match, selector);
        named = true;
      }
    }
    if (!matches.isEmpty() && !named && files.size() == before && faults.isEmpty()) {
      throw new BadInputException(
          ByteSources.displayName(pattern),
          "the folder holds no image file",
          "Name the files themselves if they lack an extension such as .fits or .tif.");
    }
    return !matches.isEmpty() || addImageOfSet(pattern, selector);
  }

  /** An ENVI header stands for its data file. */
  private void addFile(FileEntry named, String selector) throws IOException {
    FileEntry data;
    try {
      data =
          EnviNames.isHeader(named.name())
              ? tree.find(EnviFile.dataPath(named.path(), conf)).orElse(named)
              : named;
    } catch (BadInputException noData) {
      // The header stays an input, so that opening it reports the fault like any bad file's.
      data = named;
    }
    files.add(new Found(new InputFile(data, selector), named.path()));
  }

  private void addFolder(Path folder, String prefix, String selector, FolderWalk walk)
      throws IOException {
    List<FileEntry> entries;
    try {
      entries = walk.enter(folder);
      if (TileSet.isSet(entries)) {
        addSet(folder, prefix, selector);
        return;
      }
    } catch (BadInputException fault) {
      faults.add(fault);
      return;
    }
    Set<String> enviData =
        EnviNames.dataFiles(
            entries.stream().filter(entry -> !entry.isFolder()).map(FileEntry::name).toList());
    for (FileEntry entry : entries) {
      String name = entry.name();
      if (entry.isHidden()) {
        continue;
      }
      boolean image = IMAGE_NAME.matcher(name).matches() || enviData.contains(name);
      // What cannot be looked at may be a folder of images.
      boolean mayHoldImages = image || !EXTENSION.matcher(name).matches();
      if (entry.isFolder()) {
        addFolder(entry.path(), prefix + name + "/", selector, walk);
      } else if (entry.isUnspeakable() && mayHoldImages) {
        faults.add(ByteSources.unspeakable(ByteSources.displayName(entry.path())));
      } else if (image) {
        files.add(new Found(new InputFile(entry, selector, prefix + name, null), null));
      } else if (entry.isUnreachable() && mayHoldImages && tree.find(entry.path()).isEmpty()) {
        faults.add(
            new BadInputException(
                ByteSources.displayName(entry.path()),
                "it is a broken link, or may not be looked at",
                "Mend or remove it."));
      }
    }
  }

  private static BadInputException missing(String name, String where) {
    return new BadInputException(name, "no such file or folder" + where, "Check the path.");
  }
}
