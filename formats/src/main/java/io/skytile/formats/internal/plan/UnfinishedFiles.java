package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.io.HdfsPath;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Section;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/**
 * Finds the files that a writer still holds open. HDFS knows them all; of a local disk, Linux shows
 * those of the processes that this user may inspect.
 */
public final class UnfinishedFiles {
  private static final Path PROCESSES = Path.of("/proc");

  private UnfinishedFiles() {}

  public static Set<InputFile> holding(List<InputFile> files, Configuration conf)
      throws IOException {
    if (files.isEmpty()) {
      return Set.of();
    }
    Set<Path> local =
        Locations.isLocal(files.get(0).entry().path()) ? openForWriting() : Set.<Path>of();
    List<Boolean> held = InParallel.map(files, file -> isHeld(file, local, conf));
    return InParallel.positions(files).stream()
        .filter(held::get)
        .map(files::get)
        .collect(Collectors.toSet());
  }

  private static boolean isHeld(InputFile file, Set<Path> local, Configuration conf) {
    var path = Section.strip(file.entry().path());
    try {
      if (Locations.isLocal(path)) {
        return local.contains(Path.of(path.toUri().getPath()).toRealPath());
      }
      HdfsPath hdfs = HdfsPath.of(path.getFileSystem(conf), path).orElse(null);
      return hdfs != null && !hdfs.fs().isFileClosed(hdfs.path());
    } catch (IOException | InvalidPathException unknown) {
      // Whoever opens the file will say what is wrong with it.
      return false;
    }
  }

  private static Set<Path> openForWriting() {
    Set<Path> files = new HashSet<>();
    for (Path process : entries(PROCESSES, "[0-9]*")) {
      for (Path descriptor : entries(process.resolve("fd"), "*")) {
        writtenThrough(descriptor).ifPresent(files::add);
      }
    }
    return files;
  }

  /** The link's own permissions show the mode in which the file was opened. */
  private static Optional<Path> writtenThrough(Path descriptor) {
    try {
      return Files.getPosixFilePermissions(descriptor, LinkOption.NOFOLLOW_LINKS)
              .contains(PosixFilePermission.OWNER_WRITE)
          ? Optional.of(Files.readSymbolicLink(descriptor))
          : Optional.empty();
    } catch (IOException closed) {
      return Optional.empty();
    }
  }

  private static List<Path> entries(Path folder, String glob) {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, glob)) {
      found.forEach(entries::add);
      return entries;
    } catch (IOException | DirectoryIteratorException endedOrNotOurs) {
      return List.of();
    }
  }
}
