package io.skytile.formats.internal.input;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.envi.EnviFile;
import io.skytile.formats.internal.envi.EnviNames;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.TextFiles;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.SetInputs;
import io.skytile.formats.internal.tileset.TileSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Expands INPUT arguments: files, folders, globs and {@code @lists}, each with an optional HDU. */
public final class InputLister {
  private static final Pattern SELECTOR = Pattern.compile("(.+)\\[([^\\[\\]/]+)]");
  private static final Pattern IMAGE_NAME =
      Pattern.compile(".*\\.(fits?|fts|fz|tiff?)(\\.(gz|bz2))?", Pattern.CASE_INSENSITIVE);

  /** What other programs leave beside an image, and a wildcard therefore passes over. */
  private static final Pattern SIDECAR =
      Pattern.compile(
          ".*\\.(aux|aux\\.xml|ovr|msk|tfw|tifw|wld|prj|rpb|sta|enp|crc)|_SUCCESS",
          Pattern.CASE_INSENSITIVE);

  private final Configuration conf;
  private final Map<Path, Path> spellings = new HashMap<>();
  private final FileTree tree;
  private final List<InputFile> files = new ArrayList<>();

  private InputLister(Configuration conf) {
    this.conf = conf;
    this.tree = new FileTree(conf);
  }

  /** The files in the order of the arguments, and by name within a folder or glob. */
  public static List<InputFile> list(List<String> arguments, Configuration conf)
      throws IOException {
    InputLister lister = new InputLister(conf);
    for (String argument : arguments) {
      if (argument.startsWith("@") && argument.length() > 1) {
        lister.addList(Locations.resolve(argument.substring(1), conf));
      } else if (!lister.add(argument)) {
        throw missing(argument, "");
      }
    }
    return lister.files;
  }

  private void addList(Path list) throws IOException {
    String listName = ByteSources.displayName(list);
    int before = files.size();
    for (String line : TextFiles.readLines(list, conf)) {
      String entry = unquoted(line.strip());
      if (entry.isEmpty() || entry.startsWith("#")) {
        continue;
      }
      // A relative name counts from the working folder, or else from the list's own.
      if (!add(entry) && (entry.startsWith("/") || !add(list.getParent() + "/" + entry))) {
        throw missing(entry, " (named in " + listName + ")");
      }
    }
    if (files.size() == before) {
      throw new BadInputException(listName, "the list names no file", "Put one path on each line.");
    }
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
    Path path = Locations.resolve(argument, conf);
    Matcher selected = SELECTOR.matcher(argument);
    if (selected.matches()
        && tree.find(path).isEmpty()
        && addMatches(Locations.resolve(selected.group(1), conf), selected.group(2).strip())) {
      return true;
    }
    return addMatches(path, "") || addFromSet(argument);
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
      files.add(inputs.of(image, prefix, ""));
    }
  }

  /** SET/name, as catalogues show a set's image. */
  private boolean addImageOfSet(Path path, String selector) throws IOException {
    TileSet set = TileSet.owning(path, conf).orElse(null);
    if (set != null) {
      files.add(new SetInputs(set, tree).of(set.imageAt(path).orElseThrow(), "", selector));
    }
    return set != null;
  }

  private boolean addMatches(Path pattern, String selector) throws IOException {
    List<FileEntry> matches = Globs.expand(pattern, tree);
    int before = files.size();
    boolean named = false;
    for (FileEntry match : matches) {
      if (match.isFolder()) {
        addFolder(
            match.path(), matches.size() == 1 ? "" : match.name() + "/", selector, new HashSet<>());
      } else if (match.path().equals(pattern) || !SIDECAR.matcher(match.name()).matches()) {
        addFile(match, selector);
        named = true;
      }
    }
    if (!matches.isEmpty() && !named && files.size() == before) {
      throw new BadInputException(
          ByteSources.displayName(pattern),
          "the folder holds no image file",
          "Name the files themselves if they lack an extension such as .fits or .tif.");
    }
    return !matches.isEmpty() || addImageOfSet(pattern, selector);
  }

  /** An ENVI header stands for its data file, and a glob that matches both counts them once. */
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
    Path earlier = spellings.putIfAbsent(data.path(), named.path());
    if (earlier == null || earlier.equals(named.path())) {
      files.add(new InputFile(data, selector));
    }
  }

  private void addFolder(Path folder, String prefix, String selector, Set<String> visited)
      throws IOException {
    if (!visited.add(tree.identity(folder))) {
      return;
    }
    List<FileEntry> entries = tree.list(folder);
    if (TileSet.isSet(entries)) {
      addSet(folder, prefix, selector);
      return;
    }
    Set<String> enviData =
        EnviNames.dataFiles(
            entries.stream().filter(entry -> !entry.isFolder()).map(FileEntry::name).toList());
    for (FileEntry entry : entries) {
      String name = entry.name();
      if (name.startsWith(".") || name.equals("_temporary")) {
        continue;
      }
      if (entry.isFolder()) {
        addFolder(entry.path(), prefix + name + "/", selector, visited);
      } else if (IMAGE_NAME.matcher(name).matches() || enviData.contains(name)) {
        files.add(new InputFile(entry, selector, prefix + name, null));
      }
    }
  }

  private static BadInputException missing(String name, String where) {
    return new BadInputException(name, "no such file or folder" + where, "Check the path.");
  }
}
