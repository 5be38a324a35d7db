package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.Relabelled;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.SampleChecks;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.solvers.internal.ops.warp.Grid;
import io.skytile.solvers.internal.ops.warp.Kernel;
import io.skytile.solvers.internal.ops.warp.Overlay;
import io.skytile.solvers.internal.ops.warp.Warp;
import io.skytile.solvers.internal.ops.warp.WeightedPixels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives a frame the reference on its own grid, as a plane. In both, a pixel that is saturated,
 * masked or without weight becomes missing.
 */
public record Pairing(Reference reference) implements Operation.WithStoredImages {
  /** The key of the reference among the frame's planes. */
  static final String REFERENCE = "reference";

  /** The key of the reference's weights, if it has any. */
  static final String REFERENCE_WEIGHT = "reference weight";

  /**
   * A chip of the reference.
   *
   * @param unplaced why it is taken to be on the frame's grid; empty if it is warped there
   */
  private record Partner(int chip, String unplaced) {}

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    ImageInfo frame = inputs.get(0);
    frame.requireOneBand("a difference");
    Partner partner = partner(frame);
    // A frame without coordinates gets the reference's.
    List<ImageInfo> placed =
        partner.unplaced().isEmpty()
            ? List.of(frame)
            : List.of(frame, reference.chips().get(partner.chip()));
    return frame.with(1, Encoding.of(SampleType.FLOAT32), Meaning.keep(placed, Meaning.values()));
  }

  @Override
  public List<String> warnings(List<ImageSource> inputs) throws IOException {
    ImageInfo frame = inputs.get(0).info();
    List<String> warnings = new ArrayList<>(reference.warnings());
    warnings.addAll(SampleChecks.ofSky(inputs.get(0)));
    String unplaced = partner(frame).unplaced();
    if (!unplaced.isEmpty()) {
      warnings.add(
          "%s is taken to lie on the reference's grid, since their sizes agree and %s."
              .formatted(frame.file(), unplaced));
    }
    return warnings;
  }

  @Override
  public boolean usesPlanes() {
    return true;
  }

  private Partner partner(ImageInfo frame) throws BadInputException {
    List<Grid> grids = new ArrayList<>();
    Grid own;
    try {
      own = Grid.of(frame);
      for (ImageInfo chip : reference.chips()) {
        grids.add(Grid.of(chip));
      }
    } catch (BadInputException unplaced) {
      return byPosition(frame, unplaced);
    }
    int best = -1;
    long most = 0;
    for (int chip = 0; chip < grids.size(); chip++) {
      long area;
      try {
        area =
            Overlay.of(name(), grids.get(chip), own, null)
                .map(on -> on.footprint().area())
                .orElse(0L);
      } catch (BadInputException unrelated) {
        throw new BadInputException(
            frame.file(),
            "the reference cannot be laid over it: " + unrelated.reason(),
            unrelated.remedy());
      }
      best = area > most ? chip : best;
      most = Math.max(most, area);
    }
    if (best < 0) {
      throw Subtraction.misses(frame, name());
    }
    return new Partner(best, "");
  }

  private Partner byPosition(ImageInfo frame, BadInputException unplaced) throws BadInputException {
    String why =
        (unplaced.file().equals(frame.file()) ? "it" : "the reference") + " has no usable WCS";
    for (int chip = 0; chip < reference.chips().size(); chip++) {
      ImageInfo image = reference.chips().get(chip);
      if (image.bounds().equals(frame.bounds())
          && (reference.chips().size() == 1 || image.index() == frame.index())) {
        return new Partner(chip, why);
      }
    }
    throw new BadInputException(
        frame.file(),
        "%s, and %s has no image of its size, %dx%d"
            .formatted(why, name(), frame.width(), frame.height()),
        "Give both a WCS, as \"skytile align\" does.");
  }

  private String name() {
    return reference.chips().get(0).file();
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs, StoredImages files) throws IOException {
    ImageSource frame = inputs.get(0);
    Map<String, ImageSource> planes = new HashMap<>();
    ImageSource weights = WeightedPixels.of(frame).weights();
    if (weights != null) {
      planes.put(Planes.WEIGHT, weights);
    }
    ImageSource warped = onGridOf(frame.info(), files);
    planes.put(REFERENCE, warped);
    ImageSource warpedWeights = warped.planes().get(Planes.WEIGHT);
    if (warpedWeights != null) {
      planes.put(REFERENCE_WEIGHT, warpedWeights);
    }
    return new Relabelled(describe(Operation.infos(inputs)), new UsablePixels(frame), planes);
  }

  private ImageSource onGridOf(ImageInfo frame, StoredImages files) throws IOException {
    Partner partner = partner(frame);
    ImageSource stored =
        files.open(reference.path(), reference.chips().get(partner.chip()).index());
    ImageSource weights = WeightedPixels.of(stored).weights();
    if (!reference.weightPath().isEmpty()) {
      ImageSource beside =
          files.open(reference.weightPath(), reference.weights().get(partner.chip()));
      weights = new Relabelled(Exposure.asRelative(beside.info()), beside, Map.of());
    }
    UsablePixels usable = new UsablePixels(stored);
    usable.keeping(weights == null ? Map.of() : Map.of(Planes.WEIGHT, weights));
    if (!partner.unplaced().isEmpty()) {
      return usable;
    }
    Overlay overlay =
        Overlay.of(name(), Grid.of(usable.info()), Grid.of(frame), null).orElseThrow();
    if (frame.bounds().equals(overlay.copy())) {
      return usable;
    }

    return Warp.like(frame, Kernel.LANCZOS3).apply(List.of(usable));
  }
}
