package io.skytile.formats.internal.write;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.tileset.TileSet;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/** The files that a job reads, indexed so that checking many outputs takes linear time. */
final class ProtectedFiles {
  private final List<InputFile> inputs;
  private final Map<String, List<Path>> byName = new HashMap<>();

  private final Set<Path> sets = new HashSet<>();

  ProtectedFiles(List<InputFile> inputs) {
    this.inputs = inputs;
  }

  /** The inputs, ENVI headers and shards that might be this file. */
  List<Path> near(Path file) throws IOException {
    if (byName.isEmpty()) {
      for (InputFile input : inputs) {
        add(Section.strip(input.entry().path()));
        if (input.set() != null) {
          sets.add(input.set().folder());
        }
      }
    }
    for (Path folder = file.getParent(); !folder.isRoot(); folder = folder.getParent()) {
      if (TileSet.isBatch(folder.getName()) && sets.contains(folder.getParent())) {
        return List.of(file);
      }
    }
    return byName.getOrDefault(realName(file), List.of());
  }

  private void add(Path input) throws IOException {
    index(input);
    String name = input.getName();
    if (ResultNames.formatByName(name).orElse(ImageFormat.ENVI) == ImageFormat.ENVI) {
      String stem = name.contains(".") ? name.substring(0, name.lastIndexOf('.')) : name;
      for (String partner : List.of(stem + ".hdr", name + ".hdr")) {
        index(Locations.child(input.getParent(), partner));
      }
    }
  }

  private void index(Path path) throws IOException {
    byName.computeIfAbsent(realName(path), name -> new ArrayList<>()).add(path);
  }

  /** The name of the file that a link leads to. */
  private static String realName(Path path) throws IOException {
    if (Locations.isLocal(path)) {
      java.nio.file.Path file = Locations.onDisk(path);
      if (Files.isSymbolicLink(file) && Files.exists(file)) {
        return String.valueOf(file.toRealPath().getFileName());
      }
    }
    return path.getName();
  }
}
