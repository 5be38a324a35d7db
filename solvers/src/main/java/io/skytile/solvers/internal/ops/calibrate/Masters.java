package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Numbers;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The masters of a run, among which each frame finds its own by its header. */
public record Masters(List<MasterFrame> all) implements Serializable {

  /** What is applied to one frame. Null stands for a kind of which its readout has no master. */
  public record Choice(
      @Nullable MasterFrame bias, @Nullable MasterFrame dark, @Nullable MasterFrame flat)
      implements Serializable {
    /** Those that there are. */
    public List<MasterFrame> all() {
      return Stream.of(bias, dark, flat).filter(Objects::nonNull).toList();
    }
  }

  public List<MasterFrame> of(FrameKind kind, Readout readout) {
    return all.stream()
        .filter(master -> master.use().kind() == kind && master.use().readout().equals(readout))
        .toList();
  }

  /** The masters for a frame that counts as of this kind. Refuses one that lacks any. */
  public Choice pick(Exposure frame, FrameKind kind) throws BadInputException {
    MasterFrame bias =
        kind == FrameKind.BIAS
            ? null
            : of(FrameKind.BIAS, frame.readout()).stream().findFirst().orElse(null);
    if (kind == FrameKind.BIAS || kind == FrameKind.DARK) {
      return new Choice(bias, null, null);
    }
    MasterFrame dark = dark(frame);
    if (dark != null && !dark.use().holdsBias() && bias == null) {
      throw frame.refusal(
          "it lacks the master bias that its master dark was made with",
          "Put that among the masters.");
    }
    Choice choice =
        new Choice(
            dark != null && dark.use().holdsBias() ? null : bias,
            dark,
            kind == FrameKind.FLAT ? null : flat(frame));
    if (kind == FrameKind.SCIENCE && choice.all().isEmpty() && !all.isEmpty()) {
      throw frame.refusal(
          "it lacks a bias, dark or flat of its own size and binning (%s); there are masters for %s"
              .formatted(
                  frame.readout().words(),
                  listed(all.stream().map(master -> master.use().readout().words()))),
          "Add such frames, or give --masters.");
    }
    return choice;
  }

  private @Nullable MasterFrame dark(Exposure frame) throws BadInputException {
    List<MasterFrame> darks = of(FrameKind.DARK, frame.readout());
    if (darks.isEmpty()) {
      return null;
    }
    if (!(frame.seconds() >= 0)) {
      throw frame.refusal(
          "it lacks the exposure time that its dark current follows",
          "Name the key with --exposure-key.");
    }
    return darks.stream()
        .filter(dark -> dark.use().fits(frame.seconds()))
        .findFirst()
        .orElseThrow(
            () ->
                frame.refusal(
                    "it lacks a dark of %s s; without a bias or overscan, %s cannot be scaled"
                        .formatted(
                            Numbers.format(frame.seconds()),
                            listed(darks.stream().map(dark -> dark.use().words()))),
                    "Add biases, or darks of that time."));
  }

  private @Nullable MasterFrame flat(Exposure frame) throws BadInputException {
    List<MasterFrame> flats = of(FrameKind.FLAT, frame.readout());
    if (flats.isEmpty()) {
      return null;
    }
    return flats.stream()
        .filter(flat -> flat.use().filter().equals(frame.filter()))
        .findFirst()
        .orElseThrow(
            () ->
                frame.refusal(
                    "it lacks a flat for filter %s; there are flats for %s"
                        .formatted(
                            frame.filter(),
                            listed(flats.stream().map(flat -> flat.use().filter()))),
                    "Add flats of that filter."));
  }

  private static String listed(Stream<String> words) {
    List<String> distinct = words.distinct().toList();
    return String.join("; ", distinct.subList(0, Math.min(4, distinct.size())))
        + (distinct.size() > 4 ? " and more" : "");
  }
}
