package io.skytile.solvers.internal.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.ops.calibrate.Exposure;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.ops.calibrate.HeaderRules;
import io.skytile.solvers.internal.run.Recipe;
import io.skytile.solvers.internal.run.Run;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The inputs of a calibration, told apart by their headers. */
final class SortedFrames {
  /**
   * One chip of a calibration frame.
   *
   * @param bytes of its file, from the chip's first to its last
   */
  record Chip(InputFile file, int index, Exposure exposure, ByteRange bytes) {
    Recipe recipe() {
      return new Recipe.Stored(file.entry().path().toString(), index);
    }

    /** Roughly where one of so many equal runs of its rows lies. */
    Footprint footprint(int part, int parts) {
      long from = bytes.length() * part / parts;
      long length = Math.max(1, bytes.length() * (part + 1) / parts - from);
      return file.entry().blocks().footprint(List.of(new ByteRange(bytes.offset() + from, length)));
    }
  }

  /** A science file, with the header of each of its chips. */
  record Science(InputFile file, List<Exposure> chips) {}

  private record Read(
      FrameKind kind,
      List<Exposure> exposures,
      List<Chip> chips,
      Set<String> notes,
      Set<String> keys) {}

  private final HeaderRules rules;
  private final Map<FrameKind, List<Chip>> chips = new EnumMap<>(FrameKind.class);
  private final List<Science> science = new ArrayList<>();
  private final List<InputFile> files;
  private final Set<String> notes = new LinkedHashSet<>();

  /** Reads every header. The run is told of each file that is left out. */
  SortedFrames(Run run, List<InputFile> inputs, CalibrationSettings settings) throws IOException {
    rules = settings.rules();
    Map<String, InputFile> all = new LinkedHashMap<>();
    inputs.forEach(file -> all.put(identity(file), file));
    Map<String, FrameKind> named = new HashMap<>();
    for (FrameKind kind : FrameKind.values()) {
      List<String> arguments = settings.named().getOrDefault(kind, List.of());
      for (InputFile file :
          arguments.isEmpty() ? List.<InputFile>of() : InputLister.list(arguments, run.conf())) {
        all.putIfAbsent(identity(file), file);
        if (named.getOrDefault(identity(file), kind) != kind) {
          throw new BadInputException(
              file.name(), "it is named as two kinds of frame", "Name it once.");
        }
        named.put(identity(file), kind);
      }
    }
    files = List.copyOf(all.values());
    Set<String> unseenKeys = new LinkedHashSet<>(rules.namedKeys());
    List<BadInputException> faults = new ArrayList<>();
    InParallel.read(
        InParallel.positions(files),
        input -> read(files.get(input), named.get(identity(files.get(input))), run.conf()),
        (input, read) -> {
          notes.addAll(read.notes());
          unseenKeys.removeAll(read.keys());
          chips.computeIfAbsent(read.kind(), kind -> new ArrayList<>()).addAll(read.chips());
          if (read.kind() == FrameKind.SCIENCE) {
            science.add(new Science(files.get(input), read.exposures()));
          }
        },
        (input, fault) -> {
          faults.add(fault);
          run.leaveOut(fault);
        });
    if (!files.isEmpty() && faults.size() == files.size()) {
      throw faults.get(0);
    }
    if (settings.masters() != null) {
      // Only the frames of the saved masters may have had the key.
      unseenKeys.forEach(key -> notes.add("No frame has the key " + key + "."));
    } else if (!files.isEmpty() && !unseenKeys.isEmpty()) {
      throw new BadInputException(
          files.get(0).name(),
          "neither it nor any other frame has the key " + unseenKeys.iterator().next(),
          "Check the key's spelling.");
    }
  }

  private static String identity(InputFile file) {
    return file.name() + "[" + file.selector() + "]";
  }

  private Read read(InputFile input, @Nullable FrameKind named, Configuration conf)
      throws IOException {
    List<Exposure> exposures = new ArrayList<>();
    List<Chip> own = new ArrayList<>();
    Set<String> found = new LinkedHashSet<>();
    Set<String> keys = new HashSet<>();
    try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
      for (ImageInfo image :
          ImageChoice.SCIENCE.choose(input.name(), file.images(), input.selector(), note -> {})) {
        Exposure exposure = rules.read(image, named, found::add);
        requireFitting(exposure, exposures);
        exposures.add(exposure);
        Cards cards = Cards.of(image.metadata().cards());
        rules.namedKeys().stream().filter(key -> cards.text(key).isPresent()).forEach(keys::add);
        if (exposure.kind() != FrameKind.SCIENCE) {
          own.add(new Chip(input, image.index(), exposure, bytes(file, image)));
        } else if (image.planes().containsKey(Planes.WEIGHT)
            || image.planes().containsKey(Planes.MASK)) {
          found.add("The raw frames' own WEIGHT and MASK are replaced; --mask names bad pixels.");
        }
      }
      found.addAll(own.isEmpty() ? List.of() : file.warnings());
    } catch (UncheckedIOException corruptLayout) {
      throw corruptLayout.getCause();
    }
    if (exposures.isEmpty()) {
      throw new BadInputException(
          input.name(), "it holds only masks, weights or errors", "Give raw frames.");
    }
    return new Read(exposures.get(0).kind(), exposures, own, found, keys);
  }

  private static void requireFitting(Exposure chip, List<Exposure> earlier)
      throws BadInputException {
    if (!earlier.isEmpty() && earlier.get(0).kind() != chip.kind()) {
      throw chip.refusal("its HDUs are frames of different kinds", "Pick each with FILE[N].");
    }
    if (earlier.stream().anyMatch(other -> other.readout().chip().equals(chip.readout().chip()))) {
      throw chip.refusal(
          "two of its chips are named " + chip.readout().chip(), "Give each an EXTVER of its own.");
    }
  }

  private static ByteRange bytes(ImageFile file, ImageInfo image) throws IOException {
    List<ByteRange> ranges = file.reader(image).layout().ranges(0, image.height());
    long first = ranges.stream().mapToLong(ByteRange::offset).min().orElse(0);
    return new ByteRange(first, ranges.stream().mapToLong(ByteRange::end).max().orElse(1) - first);
  }

  List<Chip> chips(FrameKind kind) {
    return chips.getOrDefault(kind, List.of());
  }

  List<InputFile> files(FrameKind kind) {
    return chips(kind).stream().map(Chip::file).distinct().toList();
  }

  List<Science> science() {
    return science;
  }

  List<InputFile> files() {
    return files;
  }

  Set<String> notes() {
    return notes;
  }
}
