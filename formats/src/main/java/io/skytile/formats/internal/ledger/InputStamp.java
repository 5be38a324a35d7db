package io.skytile.formats.internal.ledger;

import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.envi.EnviFile;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.io.SidecarNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
  private static final int WORTH_LISTING = 64;

  /** Each file on its own. */
  public static List<InputStamp> each(List<InputFile> files, Configuration conf)
      throws IOException {
    FileTree tree = new FileTree(conf);
    List<InputStamp> stamps = new ArrayList<>();
    List<String> headers = InParallel.map(files, file -> headers(file, tree, conf));
    Map<Path, Set<String>> listings = listings(files, conf);
    List<String> sidecars = InParallel.map(files, file -> sidecars(file, listings, tree, conf));
    for (InputFile file : files) {
      String name =
          file.selector().isEmpty() ? file.name() : file.name() + "[" + file.selector() + "]";
      FileEntry entry = file.entry();
      stamps.add(
          new InputStamp(name, entry.length(), entry.modifiedMillis(), headers.get(stamps.size()))
              .with(sidecars.get(stamps.size())));
    }
    return stamps;
  }

  /** The stamp of an ENVI header, or else of a .head file; empty without either. */
  private static String headers(InputFile file, FileTree tree, Configuration conf)
      throws IOException {
    if (file.set() != null) {
      return "";
    }
    Path data = Section.strip(file.entry().path());
    Optional<Path> header = EnviFile.likelyHeaderPath(data, conf);
    header = header.isPresent() ? header : HeadFile.beside(data, conf);
    return header.isEmpty() ? "" : tree.find(header.get()).map(InputStamp::text).orElse("");
  }

  /** The names in each folder that has so many inputs that one listing is quicker than asking. */
  private static Map<Path, Set<String>> listings(List<InputFile> files, Configuration conf)
      throws IOException {
    Map<Path, Integer> counts = new HashMap<>();
    Map<Path, Set<String>> listings = new HashMap<>();
    for (InputFile file : files) {
      Path path = file.entry().path();
      if (!sidecarNames(file).isEmpty()
          && counts.merge(path.getParent(), 1, Integer::sum) == WORTH_LISTING) {
        listings.put(path.getParent(), new HashSet<>(ByteSources.siblingFiles(path, conf)));
      }
    }
    return listings;
  }

  private static List<String> sidecarNames(InputFile file) {
    return file.set() == null ? SidecarNames.read(file.entry().name()) : List.of();
  }

  private static String sidecars(
      InputFile file, Map<Path, Set<String>> listings, FileTree tree, Configuration conf)
      throws IOException {
    Set<String> listed = listings.getOrDefault(file.entry().path().getParent(), Set.of());
    List<String> stamps = new ArrayList<>();
    for (String name : sidecarNames(file)) {
      Path sidecar = ByteSources.sibling(file.entry().path(), name);
      if (listed.isEmpty() ? ByteSources.isFile(sidecar, conf) : listed.contains(name)) {
        tree.find(sidecar).map(InputStamp::text).ifPresent(stamps::add);
      }
    }
    return String.join("; ", stamps);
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
