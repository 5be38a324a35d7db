package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/** Expands Hadoop's glob syntax one folder at a time; Hadoop's own expansion fails on colons. */
final class Globs {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private Globs() {}

  /** What matches, sorted. As in a shell, a wildcard passes over names that begin with a dot. */
  static List<FileEntry> expand(Path pattern, FileTree tree) throws IOException {
    FileEntry literal = tree.find(pattern).orElse(null);
    if (literal != null) {
      return List.of(literal);
    }
    List<FileEntry> matches = new ArrayList<>();
    if (pattern.isRoot() || !WILDCARD.matcher(pattern.toUri().getPath()).find()) {
      return matches;
    }
    String name = pattern.getName();
    for (FileEntry parent : expand(pattern.getParent(), tree)) {
      if (!parent.isFolder()) {
        continue;
      }
      FileEntry named = tree.find(Locations.child(parent.path(), name)).orElse(null);
      if (named != null) {
        matches.add(named);
      } else if (WILDCARD.matcher(name).find()) {
        matches.addAll(matching(name, tree.list(parent.path())));
      }
    }
    return matches;
  }

  private static List<FileEntry> matching(String glob, List<FileEntry> entries) {
    GlobFilter filter;
    try {
      filter = new GlobFilter(glob);
    } catch (IOException notAGlob) {
      // A name with a stray bracket; the caller reports it as missing.
      return List.of();
    }
    return entries.stream()
        .filter(entry -> glob.startsWith(".") || !entry.name().startsWith("."))
        .filter(entry -> filter.accept(entry.path()))
        .toList();
  }
}
