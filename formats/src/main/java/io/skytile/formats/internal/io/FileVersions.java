package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The version in which one result has seen each of its files. It travels to the result's tasks and
 * back, so that none reads another version than the others.
 */
public final class FileVersions implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String CHANGED = "it changed while it was read";

  private final HashMap<String, String> byPath = new HashMap<>();

  /** Looks at the file at a qualified path, and refuses it if it was seen otherwise before. */
  public void see(String path, Configuration conf) throws IOException {
    note(path, new FileTree(conf).version(Section.strip(new Path(path))));
  }

  /** Takes over what other tasks of the result have seen. */
  public void addAll(FileVersions others) throws BadInputException {
    for (Map.Entry<String, String> seen : others.byPath.entrySet()) {
      note(seen.getKey(), seen.getValue());
    }
  }

  /** A file that has gone has no other version, and an image of a tile set never changes. */
  private void note(String path, String version) throws BadInputException {
    if (!version.isEmpty() && !byPath.computeIfAbsent(path, first -> version).equals(version)) {
      throw changed(ByteSources.displayName(new Path(path)));
    }
  }

  /** Refuses the first of some inputs that is no longer as it was listed. */
  public static void requireAsListed(List<InputFile> inputs, Configuration conf)
      throws IOException {
    FileTree tree = new FileTree(conf);
    for (InputFile input : inputs) {
      FileEntry listed = input.entry();
      String now = input.set() == null ? tree.version(Section.strip(listed.path())) : "";
      if (!now.isEmpty()
          && !now.startsWith(listed.length() + " " + listed.modifiedMillis() + " ")) {
        throw changed(input.name());
      }
    }
  }

  /** Whether a fault says nothing about the file as it is now. */
  public static boolean isChange(BadInputException fault) {
    return fault.reason().endsWith(CHANGED);
  }

  static BadInputException changed(String name) {
    return new BadInputException(name, CHANGED, "Run again once it is no longer being written.");
  }
}
