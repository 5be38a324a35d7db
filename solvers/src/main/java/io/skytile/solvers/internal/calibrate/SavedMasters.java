package io.skytile.solvers.internal.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.ops.calibrate.MasterFrame;
import io.skytile.solvers.internal.ops.calibrate.MasterHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Reads the headers of the masters that {@code --save-masters} wrote. */
final class SavedMasters {
  private SavedMasters() {}

  /** The masters among a folder's files. Refuses a folder with none, or with two for one use. */
  static List<MasterFrame> load(
      String folder, List<InputFile> files, Configuration conf, Set<String> notes)
      throws IOException {
    List<Optional<MasterFrame.Use>> uses =
        InParallel.map(files, file -> MasterHeader.read(header(file.entry().path(), conf)));
    List<MasterFrame> masters = new ArrayList<>();
    Map<MasterFrame.Use, InputFile> owners = new HashMap<>();
    for (int i = 0; i < files.size(); i++) {
      InputFile file = files.get(i);
      MasterFrame.Use use = uses.get(i).orElse(null);
      if (use == null) {
        notes.add("Passed over the files in " + folder + " that are no masters of --save-masters.");
        continue;
      }
      InputFile other =
          owners.putIfAbsent(
              new MasterFrame.Use(use.kind(), use.readout(), use.filter(), false, use.seconds()),
              file);
      if (other != null) {
        throw new BadInputException(
            file.name(), "it is for the same frames as " + other.name(), "Keep one of the two.");
      }
      masters.add(new MasterFrame(use, file.entry().path().toString(), false));
    }
    if (masters.isEmpty()) {
      throw new BadInputException(
          folder, "it holds no master that skytile saved", "Make them with --save-masters.");
    }
    return masters;
  }

  /** Whether a file is a master of the frames and settings that have this digest. */
  static boolean isMadeFrom(Path file, String origin, Configuration conf) throws IOException {
    try {
      return MasterHeader.origin(header(file, conf)).equals(origin);
    } catch (BadInputException absentOrForeign) {
      return false;
    }
  }

  private static ImageInfo header(Path path, Configuration conf) throws IOException {
    try (ImageFile file = ImageFiles.open(path, conf)) {
      return ImageChoice.FIRST
          .choose(ByteSources.displayName(path), file.images(), "", note -> {})
          .get(0);
    }
  }
}
