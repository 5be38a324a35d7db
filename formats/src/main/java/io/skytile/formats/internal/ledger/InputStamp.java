package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.envi.EnviFile;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * An input as it was when it was listed. Its result holds for as long as all of this stays equal.
 *
 * @param name the file, with the HDU that was picked in brackets
 * @param modified milliseconds since 1970
 * @param others whatever else the result depends on: a header file, a weight map, a partner
 */
public record InputStamp(String name, long size, long modified, String others) {
  /** Each file on its own. */
  public static List<InputStamp> each(List<InputFile> files, Configuration conf)
      throws IOException {
    FileTree tree = new FileTree(conf);
    List<InputStamp> stamps = new ArrayList<>();
    List<String> headers = InParallel.map(files, file -> headers(file, tree, conf));
    for (InputFile file : files) {
      String name =
          file.selector().isEmpty() ? file.name() : file.name() + "[" + file.selector() + "]";
      FileEntry entry = file.entry();
      stamps.add(
          new InputStamp(name, entry.length(), entry.modifiedMillis(), headers.get(stamps.size())));
    }
    return stamps;
  }

  /** The stamp of an ENVI header, or else of a .head file; empty without either. */
  private static String headers(InputFile file, FileTree tree, Configuration conf)
      throws IOException {
    if (file.set() != null) {
      return "";
    }
    Path data = file.entry().path();
    Optional<Path> header = EnviFile.likelyHeaderPath(data, conf);
    header = header.isPresent() ? header : HeadFile.beside(data, conf);
    return header.isEmpty() ? "" : tree.find(header.get()).map(InputStamp::text).orElse("");
  }

  /** A text that changes whenever the file does. */
  public static String text(FileEntry file) {
    return ByteSources.displayName(file.path()) + " " + file.length() + " " + file.modifiedMillis();
  }

  /** A text that changes whenever this does. */
  public String text() {
    return name + " " + size + " " + modified + (others.isEmpty() ? "" : "; " + others);
  }

  /** This, depending on one thing more. */
  public InputStamp with(String more) {
    return more.isEmpty()
        ? this
        : new InputStamp(name, size, modified, others.isEmpty() ? more : others + "; " + more);
  }
}
