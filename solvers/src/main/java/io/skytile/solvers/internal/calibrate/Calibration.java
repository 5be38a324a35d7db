package io.skytile.solvers.internal.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.ops.calibrate.BadPixelFile;
import io.skytile.solvers.internal.ops.calibrate.Calibrate;
import io.skytile.solvers.internal.ops.calibrate.Exposure;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.ops.calibrate.MasterFrame;
import io.skytile.solvers.internal.ops.calibrate.Masters;
import io.skytile.solvers.internal.ops.calibrate.Readout;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Run;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The plan for some raw frames: which are science, which masters are loaded or made, and the
 * operation that applies them. Making it reads headers, starts no engine and writes nothing.
 *
 * <p>A job whose chain begins with {@link #operation} must run within {@link #around}, which
 * provides the masters.
 */
public final class Calibration {
  private final Run run;
  private final CalibrationSettings settings;
  private final SortedFrames frames;
  private final MasterFolder folder;
  private final MasterPlan masters;
  private final Calibrate operation;
  private final List<InputFile> allRead = new ArrayList<>();
  private final List<SortedFrames.Science> science = new ArrayList<>();
  private final List<BadInputException> refused = new ArrayList<>();
  private final String origin;

  /**
   * Sorts the inputs. The run is told of each that is left out.
   *
   * @param inputs may be none, where frames arrive later and the masters are saved ones
   * @param output of the run. Masters that are not saved lie hidden beside it.
   */
  public Calibration(Run run, List<InputFile> inputs, CalibrationSettings settings, String output)
      throws IOException {
    this.run = run;
    this.settings = settings;
    frames = new SortedFrames(run, inputs, settings);
    allRead.addAll(frames.files());
    folder = new MasterFolder(run.conf(), settings.saveMasters(), output);
    masters = new MasterPlan(run, frames, loadMasters(), folder.masters());
    requireMasters();
    operation =
        new Calibrate(settings.rules(), masters.masters(), badPixels(), settings.cosmicRays());
    for (SortedFrames.Science file : frames.science()) {
      add(file);
    }
    origin = digest();
  }

  private List<MasterFrame> loadMasters() throws IOException {
    String saved = settings.masters();
    if (saved == null) {
      return List.of();
    }
    List<InputFile> files = InputLister.list(List.of(saved), run.conf());
    allRead.addAll(files);
    return SavedMasters.load(saved, files, run.conf(), frames.notes());
  }

  private void requireMasters() throws BadInputException {
    if (settings.withoutMasters() && !masters.planned().isEmpty()) {
      throw new BadInputException(
          Arrays.stream(FrameKind.values())
              .flatMap(kind -> frames.files(kind).stream())
              .findFirst()
              .orElseThrow()
              .name(),
          "it is a calibration frame, which --no-masters would pass over",
          "Drop that option, or give only science frames.");
    }
    if (!settings.withoutMasters() && masters.masters().all().isEmpty()) {
      throw new BadInputException(
          frames.files().isEmpty() ? "the raw frames" : frames.files().get(0).name(),
          "there is no bias, dark or flat among the "
              + Listing.counted(frames.files().size(), "input"),
          "Add them or --masters, name them with --bias, --dark and --flat, or go without by --no-masters.");
    }
  }

  private @Nullable BadPixelFile badPixels() throws IOException {
    String name = settings.badPixels();
    if (name == null) {
      return null;
    }
    List<InputFile> files = InputLister.list(List.of(name), run.conf());
    if (files.size() != 1) {
      throw new BadInputException(
          name, "it holds " + files.size() + " images, and a mask is one", "Name a file.");
    }
    InputFile mask = files.get(0);
    allRead.add(mask);
    try (ImageFile file = ImageFiles.open(mask.entry().path(), run.conf())) {
      return new BadPixelFile(
          mask.entry().path().toString(),
          ImageChoice.ALL.choose(mask.name(), file.images(), mask.selector(), note -> {}));
    }
  }

  private void add(SortedFrames.Science file) {
    try {
      for (Exposure chip : file.chips()) {
        noteLacking(chip.readout(), operation.check(chip));
      }
      science.add(file);
    } catch (BadInputException lacking) {

      refused.add(lacking);
    }
  }

  /** A kind that only other frames have is easily overlooked. */
  private void noteLacking(Readout readout, Masters.Choice used) {
    for (MasterFrame other : operation.masters().all()) {
      FrameKind kind = other.use().kind();
      boolean inDark = kind == FrameKind.BIAS && used.dark() != null;
      if (!inDark && used.all().stream().noneMatch(master -> master.use().kind() == kind)) {
        frames
            .notes()
            .add(
                "Frames of %s get no %s: there are only some of another size or binning."
                    .formatted(readout.words(), kind.word()));
      }
    }
  }

  private String digest() throws IOException {
    List<InputFile> used =
        masters.planned().stream()
            .flatMap(planned -> planned.members().stream())
            .map(member -> member.chip().file())
            .distinct()
            .toList();
    String text =
        InputStamp.each(used, run.conf()).stream()
            .map(InputStamp::text)
            .collect(
                Collectors.joining(
                    "\n",
                    settings.rules() + " " + settings.method() + " " + run.policy().shared(),
                    ""));
    CRC32 checksum = new CRC32();
    checksum.update(text.getBytes(StandardCharsets.UTF_8));
    return Long.toHexString(
        checksum.getValue() << Integer.SIZE | Integer.toUnsignedLong(text.hashCode()));
  }

  /** The science files that have their masters. The run is told of the others. */
  public List<InputFile> takeScience() throws BadInputException {
    for (BadInputException lacking : refused) {
      run.leaveOut(lacking);
    }
    return science.stream().map(SortedFrames.Science::file).toList();
  }

  private void requireScience() throws BadInputException {
    if (science.isEmpty()) {
      throw refused.isEmpty()
          ? new BadInputException(
              frames.files().get(0).name(),
              "there is no raw science frame among the "
                  + Listing.counted(frames.files().size(), "input"),
              "Add some, or keep the masters with --save-masters.")
          : refused.get(0);
    }
  }

  /** It also takes frames that were not among the inputs. */
  public Calibrate operation() {
    return operation;
  }

  /** Every chip of the science files, calibrated. Fails if there is none. */
  public Chain chain() throws BadInputException {
    List<InputFile> files = takeScience();
    requireScience();
    return Chain.of(files).wholeFiles().then(operation);
  }

  /** The files that no output may replace. */
  public List<InputFile> allRead() {
    return List.copyOf(allRead);
  }

  /** The run's policy, under which a result is made again once a calibration frame has changed. */
  public RunPolicy policy() throws IOException {
    RunPolicy plain = run.policy();
    return new RunPolicy(
        plain.strict(),
        plain.mode(),
        plain.settings(),
        plain.shared() + "; masters " + origin,
        plain.onSkip());
  }

  /**
   * A job that makes the masters, runs another job, and then saves or removes them.
   *
   * @param inner null where only the masters are wanted
   */
  public Job around(@Nullable Job inner, @Nullable TileSize tile) throws IOException {
    if (inner == null && !science.isEmpty()) {
      frames.notes().add("The science frames were not calibrated; -o OUT/ asks for that.");
    }
    return new MasterJob(this, inner, tile);
  }

  /**
   * What was found and will be done, in a line for each master and each group of science frames.
   */
  public Outcome found() {
    return PlanWords.of(frames, masters, science, operation);
  }

  Run run() {
    return run;
  }

  CalibrationSettings settings() {
    return settings;
  }

  MasterFolder folder() {
    return folder;
  }

  List<MasterPlan.Planned> planned() {
    return masters.planned();
  }

  String origin() {
    return origin;
  }
}
