package io.skytile.solvers.internal.ingest;

import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.TileSet;
import io.skytile.formats.internal.write.tileset.SetUpdate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/** Names a set's images after their files. */
final class ImageNames {
  private ImageNames() {}

  static List<String> of(List<InputFile> inputs, IngestSettings settings, Path folder)
      throws OutputException {
    if (settings.name() != null && inputs.size() != 1) {
      throw new OutputException(
          ByteSources.displayName(folder),
          "--as fits one image, not " + inputs.size(),
          "Leave it out.");
    }
    List<String> names =
        new ArrayList<>(settings.name() != null ? List.of(settings.name()) : distinct(inputs));
    if (!Locations.isLocal(folder)) {
      // HDFS allows no colon in a path.
      names.replaceAll(name -> name.replace(':', '_'));
    }
    return names;
  }

  /** Refuses a name that is given twice, or that the set has from another input. */
  static void requireFree(
      List<String> names, List<InputFile> inputs, SetUpdate update, Ledger ledger)
      throws OutputException {
    Set<String> taken = new HashSet<>();
    Manifest kept = update.kept();
    if (kept != null && !ledger.overwrites()) {
      kept.images().forEach(image -> taken.add(image.name()));
    }
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (!seen.add(name)) {
        throw new OutputException(
            update.name(), inputs.get(i).name() + " is among the inputs twice", "Name it once.");
      }
      boolean reserved = name.equals(Manifest.FILE_NAME) || TileSet.isBatch(name.split("/", 2)[0]);
      if (reserved || (taken.contains(name) && !ledger.knows(i))) {
        throw new OutputException(
            update.name(),
            "it already has " + (reserved ? "an entry" : "an image") + " named " + name,
            "Give another name with --as"
                + (reserved ? "." : ", or add --overwrite to replace that image."));
      }
    }
  }

  /** Equal names, as in 2023/vv.tif and 2024/vv.tif, gain their HDU or enough of their folders. */
  private static List<String> distinct(List<InputFile> inputs) {
    Map<String, Integer> uses = new HashMap<>();
    inputs.forEach(input -> uses.merge(input.name(), 1, Integer::sum));
    List<String> names = new ArrayList<>();
    Map<String, List<Integer>> sharing = new LinkedHashMap<>();
    for (InputFile input : inputs) {
      String name = input.relativeName();
      if (uses.getOrDefault(input.name(), 0) > 1 && !input.selector().isEmpty()) {
        String stem = ImageFileNames.stem(name);
        name = stem + "_" + input.selector() + name.substring(stem.length());
      }
      sharing.computeIfAbsent(name, shared -> new ArrayList<>()).add(names.size());
      names.add(name);
    }
    for (List<Integer> group : sharing.values()) {
      boolean grew = true;
      while (grew && group.stream().map(names::get).distinct().count() < group.size()) {
        grew = false;
        for (int i : group) {
          String[] path = inputs.get(i).entry().path().toUri().getPath().split("/", -1);
          int above = path.length - 1 - names.get(i).split("/", -1).length;
          if (above > 0) {
            names.set(i, path[above] + "/" + names.get(i));
            grew = true;
          }
        }
      }
    }
    return names;
  }
}
