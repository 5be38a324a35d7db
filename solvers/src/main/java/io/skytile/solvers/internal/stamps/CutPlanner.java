package io.skytile.solvers.internal.stamps;

import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.FileNames;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.stamps.Catalog.Row;
import io.skytile.tiling.TileSize;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Gives each row of a catalogue its frame and its position there. */
final class CutPlanner {
  private final Catalog catalog;
  private final List<Frame> frames;
  private final TileSize size;
  private final Consumer<String> notes;
  private final boolean complete;

  /** For each FILE of the catalogue, its values of EXT_NUMBER. */
  private final Map<String, Set<Integer>> hdusByFile = new HashMap<>();

  /** For each FILE of the catalogue, the frames of the input that it means. */
  private final Map<String, List<Frame>> framesByFile = new HashMap<>();

  /** Takes whether the frames are those of all inputs, none having been skipped. */
  CutPlanner(
      Catalog catalog,
      List<Frame> frames,
      TileSize size,
      Consumer<String> notes,
      boolean complete) {
    this.complete = complete;
    this.catalog = catalog;
    this.frames = frames;
    this.size = size;
    this.notes = notes;
    for (Row row : catalog.rows()) {
      hdusByFile.computeIfAbsent(row.file(), file -> new HashSet<>()).add(row.hdu());
    }
    Map<String, List<Frame>> byBaseName = new HashMap<>();
    for (Frame frame : frames) {
      byBaseName
          .computeIfAbsent(FileNames.baseName(frame.name()), name -> new ArrayList<>())
          .add(frame);
    }
    Map<String, List<String>> filesByBaseName =
        hdusByFile.keySet().stream().collect(Collectors.groupingBy(FileNames::baseName));
    for (String file : hdusByFile.keySet()) {
      List<Frame> namesakes = byBaseName.getOrDefault(FileNames.baseName(file), List.of());
      framesByFile.put(
          file,
          file.isEmpty()
              ? frames
              : closestPaths(
                  file,
                  namesakes,
                  filesByBaseName.getOrDefault(FileNames.baseName(file), List.of())));
    }
  }

  /** In the catalogue's order, without the rows whose stamps would be empty. */
  List<Cut> plan() throws BadInputException {
    if (catalog.rows().isEmpty()) {
      throw new BadInputException(catalog.name(), "it has no rows", "Give one with sources.");
    }
    SkyLocator sky = usesSky() ? new SkyLocator(frames, size) : null;
    List<Cut> cuts = new ArrayList<>();
    List<Integer> missed = new ArrayList<>();
    for (Row row : catalog.rows()) {
      (sky == null ? byPixels(row) : sky.locate(row))
          .filter(cut -> cut.touchesFrame(size))
          .ifPresentOrElse(cuts::add, () -> missed.add(row.number()));
    }
    if (cuts.isEmpty()) {
      throw new BadInputException(
          catalog.name(),
          "none of its " + (sky == null ? "pixel" : "sky") + " positions lies on an input",
          "Check that it is the catalogue of these images.");
    }
    if (!missed.isEmpty()) {
      notes.accept(
          "Left out %s of %s with no position on an input (counting from 1): %s."
              .formatted(
                  Listing.counted(missed.size(), "row"), catalog.name(), Listing.firstFew(missed)));
    }
    return cuts;
  }

  /** Pixel positions win where it is clear which image they are of. */
  private boolean usesSky() {
    if (!catalog.hasPixels()) {
      return true;
    }
    boolean skyWorks =
        catalog.hasSky()
            && frames.stream().allMatch(frame -> frame.projection() != null)
            && catalog.rows().stream().anyMatch(row -> Double.isFinite(row.ra()));
    if (framesByFile.values().stream().allMatch(List::isEmpty)) {
      if (skyWorks) {
        notes.accept("The catalogue is of other files, so its sky positions were used.");
      } else if (complete
          && hdusByFile.size() == 1
          && frames.stream().allMatch(frame -> frame.input() == 0)) {
        String file = catalog.rows().get(0).file();
        notes.accept(
            "The catalogue is of " + file + "; its pixel positions were used all the same.");
        framesByFile.put(file, frames);
      }
      return skyWorks;
    }
    Row first = catalog.rows().get(0);
    // Rows that name no file might be of a skipped one.
    return (skyWorks && candidates(first).size() > 1) || (!complete && first.file().isEmpty());
  }

  private Optional<Cut> byPixels(Row row) throws BadInputException {
    List<Frame> candidates = candidates(row);
    if (candidates.size() > 1) {
      throw new BadInputException(
          catalog.name(),
          "row %d could be of any of %d images".formatted(row.number(), candidates.size()),
          "Give one image, as FILE or FILE[HDU], or add the columns FILE and EXT_NUMBER.");
    }
    return candidates.stream()
        .findAny()
        .map(frame -> new Cut(row.number(), frame, row.x(), row.y()));
  }

  /** The HDU's number may differ where there is no choice, as after compression. */
  private List<Frame> candidates(Row row) {
    List<Frame> ofFile = framesByFile.getOrDefault(row.file(), List.of());
    boolean noChoice =
        ofFile.size() == 1 && hdusByFile.getOrDefault(row.file(), Set.of()).size() == 1;
    return row.hdu() < 0 || noChoice
        ? ofFile
        : ofFile.stream().filter(frame -> frame.hdu() == row.hdu()).toList();
  }

  /** The frames whose paths end most like this one, since an archive may have moved. */
  private static List<Frame> closestPaths(String file, List<Frame> namesakes, List<String> rivals) {
    int best =
        namesakes.stream()
            .mapToInt(frame -> FileNames.likeness(file, frame.name()))
            .max()
            .orElse(0);
    // Another FILE with this base name, such as another night's, may be the one that was given.
    return namesakes.stream()
        .filter(frame -> FileNames.likeness(file, frame.name()) == best)
        .filter(
            frame ->
                file.equals(frame.name())
                    || rivals.stream()
                        .noneMatch(other -> FileNames.likeness(other, frame.name()) > best))
        .toList();
  }
}
