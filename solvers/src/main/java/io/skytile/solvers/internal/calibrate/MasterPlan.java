package io.skytile.solvers.internal.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.io.Locations;
import io.skytile.solvers.internal.ops.calibrate.Exposure;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.ops.calibrate.Ingredient;
import io.skytile.solvers.internal.ops.calibrate.MasterFrame;
import io.skytile.solvers.internal.ops.calibrate.Masters;
import io.skytile.solvers.internal.ops.calibrate.Readout;
import io.skytile.solvers.internal.run.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** Which masters a run makes, of which frames, and under which names. */
final class MasterPlan {
  /** A frame of a master, and what is subtracted from it. */
  record Member(SortedFrames.Chip chip, Ingredient ingredient) {}

  /** A master to make. It has no member if all its frames were left out. */
  record Planned(MasterFrame master, String name, List<Member> members) {}

  private final Run run;
  private final Path folder;
  private final Masters saved;
  private final boolean severalGeometries;
  private final boolean severalDarkTimes;
  private final List<Planned> planned = new ArrayList<>();
  private final Set<String> names = new HashSet<>();

  /** Takes the folder in which tasks will find the new masters. */
  MasterPlan(Run run, SortedFrames frames, List<MasterFrame> saved, Path folder)
      throws BadInputException {
    this.run = run;
    this.folder = folder;
    this.saved = new Masters(saved);
    saved.forEach(master -> names.add(new Path(master.path()).getName().toLowerCase(Locale.ROOT)));
    severalGeometries =
        Arrays.stream(FrameKind.values())
            .flatMap(kind -> frames.chips(kind).stream())
            .map(chip -> chip.exposure().readout())
            .distinct()
            .collect(Collectors.groupingBy(Readout::chip, Collectors.counting()))
            .values()
            .stream()
            .anyMatch(count -> count > 1);
    severalDarkTimes =
        frames.chips(FrameKind.DARK).stream()
                .map(chip -> chip.exposure().seconds())
                .distinct()
                .count()
            > 1;
    for (FrameKind kind : List.of(FrameKind.BIAS, FrameKind.DARK, FrameKind.FLAT)) {
      addAll(frames.chips(kind), frames.notes());
    }
  }

  private void addAll(List<SortedFrames.Chip> chips, Set<String> notes) throws BadInputException {
    Masters earlier = masters();
    List<MasterFrame.Use> refused = new ArrayList<>();
    for (SortedFrames.Chip chip : chips) {
      Exposure frame = chip.exposure();
      MasterFrame.Use use = use(frame, earlier);
      if (saved.all().stream().anyMatch(master -> serves(master.use(), use))) {
        notes.add(
            "The frames for a master " + use.words() + " are not used, since --masters has one.");
        continue;
      }
      try {
        Member member = new Member(chip, ingredient(frame, earlier));
        find(use).members().add(member);
      } catch (BadInputException unusable) {
        run.leaveOut(unusable);
        refused.add(use);
      }
    }
    // A master without frames keeps its science frames from going without that step.
    for (MasterFrame.Use use : refused) {
      if (use.kind() == FrameKind.FLAT || masters().of(use.kind(), use.readout()).isEmpty()) {
        find(use);
      }
    }
  }

  private static MasterFrame.Use use(Exposure frame, Masters earlier) {
    FrameKind kind = frame.kind();
    boolean holdsBias =
        kind == FrameKind.DARK && earlier.of(FrameKind.BIAS, frame.readout()).isEmpty();
    return new MasterFrame.Use(
        kind,
        frame.readout(),
        kind == FrameKind.FLAT ? frame.filter() : "",
        holdsBias,
        holdsBias && !frame.readout().overscan() ? frame.seconds() : Double.NaN);
  }

  private static boolean serves(MasterFrame.Use master, MasterFrame.Use wanted) {
    return master.kind() == wanted.kind()
        && master.readout().equals(wanted.readout())
        && master.filter().equals(wanted.filter())
        && master.fits(wanted.seconds());
  }

  private static Ingredient ingredient(Exposure frame, Masters earlier) throws BadInputException {
    boolean dark = frame.kind() == FrameKind.DARK;
    if (dark && !(frame.seconds() > 0)) {
      throw frame.refusal(
          "it is a dark without an exposure time",
          "Name the key with --exposure-key, or the file with --bias.");
    }
    return new Ingredient(frame, earlier.pick(frame, frame.kind()), dark ? frame.seconds() : 1);
  }

  private Planned find(MasterFrame.Use use) {
    for (Planned each : planned) {
      if (serves(each.master().use(), use)) {
        return each;
      }
    }
    String name = freeName(use);
    planned.add(
        new Planned(
            new MasterFrame(use, Locations.child(folder, name).toString(), true),
            name,
            new ArrayList<>()));
    return planned.get(planned.size() - 1);
  }

  /** Names differ in more than their letter case, which some disks ignore. */
  private String freeName(MasterFrame.Use use) {
    Readout readout = use.readout();
    String words =
        "master "
            + use.kind().word()
            + (use.filter().isEmpty() ? "" : " " + use.filter())
            + (severalDarkTimes && !Double.isNaN(use.seconds())
                ? " " + Numbers.format(use.seconds()) + "s"
                : "")
            + (severalGeometries ? " " + readout.width() + "x" + readout.height() : "")
            + (readout.chip().isEmpty() ? "" : " " + readout.chip());
    String stem = words.replaceAll("[^A-Za-z0-9+-]", "_");
    String name = stem + ".fits";
    for (int number = 2; !names.add(name.toLowerCase(Locale.ROOT)); number++) {
      name = stem + "_" + number + ".fits";
    }
    return name;
  }

  /** The saved ones and the planned. */
  Masters masters() {
    return new Masters(
        Stream.concat(saved.all().stream(), planned.stream().map(Planned::master)).toList());
  }

  /** Each after those that it needs. */
  List<Planned> planned() {
    return planned;
  }
}
