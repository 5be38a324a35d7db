package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts an image on another grid. On the sky it conserves flux, and brings the image's weights
 * along. Its other planes, such as masks, take their nearest pixels.
 *
 * @param kernel null for Lanczos-3 on the sky, and the nearest pixel on a map
 * @param range what the survey has found
 * @param notes warnings for the user
 */
public record Warp(
    GridRequest request,
    @Nullable Kernel kernel,
    OutputType type,
    ValueRange range,
    List<String> notes)
    implements Operation {
  /** Units of surface brightness, whose values do not grow with a pixel's area. */
  private static final Pattern PER_AREA =
      Pattern.compile("(?i).*(\\b(sr|beam|arcsec2?|arcmin2?|deg2?)\\b).*|(m|u)?K(_\\w+)?");

  public Warp(GridRequest request, @Nullable Kernel kernel, OutputType type) {
    this(request, kernel, type, ValueRange.UNKNOWN, List.of());
  }

  /** Onto the grid of another image. */
  public static Warp like(ImageInfo image, @Nullable Kernel kernel) throws BadInputException {
    return new Warp(GridRequest.like(Grid.like(image)), kernel, OutputType.DEFAULT);
  }

  /** What an image's values are multiplied by, so that its sources keep their flux. */
  public static double fluxFactor(ImageInfo image, Overlay overlay) {
    return PER_AREA.matcher(image.metadata().unit()).matches() ? 1 : overlay.areaRatio();
  }

  /** Refuses a kernel that would mix the colours' numbers. */
  public static void requireNoMixedPalette(ImageInfo image, boolean keepsValues)
      throws BadInputException {
    if (!keepsValues && image.metadata().colour().model() == Colour.Model.PALETTE) {
      throw new BadInputException(
          image.file(),
          "its values are entries of a palette, which cannot be averaged",
          "Use --resampling nearest, and combine by last or first.");
    }
  }

  private Overlay overlay(ImageInfo image) throws BadInputException {
    Grid own = Grid.of(image);
    Grid grid = request.layOut(List.of(image), List.of(own));
    Overlay overlay =
        Overlay.of(image.file(), own, grid, kernel)
            .orElseThrow(
                () ->
                    new BadInputException(
                        image.file(),
                        (image.index() == 0 ? "it" : "HDU " + image.index()) + " misses the grid",
                        "Check its coordinates, or choose a grid that overlaps it."));
    requireNoMixedPalette(image, overlay.keepsValues());
    return overlay;
  }

  private static ResultSamples samples(ImageInfo image, Overlay overlay, OutputType asked) {
    Window copy = overlay.copy();
    boolean floats = overlay.isOnSky() && !overlay.keepsValues() && asked.type() == null;
    return new ResultSamples(
        List.of(image),
        floats ? new OutputType(SampleType.FLOAT32, null) : asked,
        overlay.keepsValues(),
        copy != null && copy.contains(overlay.output().bounds()));
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    return describe(inputs.get(0), overlay(inputs.get(0)));
  }

  private ImageInfo describe(ImageInfo image, Overlay overlay) {
    double factor = fluxFactor(image, overlay);
    List<String> cards = new ArrayList<>(image.metadata().cards());
    cards.replaceAll(
        card ->
            CardText.keyword(card).equals("SATURATE") && factor != 1 && CardText.number(card) > 0
                ? CardText.withNumber(
                    card, Float.toString((float) (CardText.number(card) * factor)))
                : card);
    return samples(image, overlay, type)
        .describe(overlay.output(), image.metadata().withCards(cards), range);
  }

  @Override
  public List<String> warnings(List<ImageSource> inputs) {
    return notes;
  }

  @Override
  public boolean usesPlanes() {
    return true;
  }

  @Override
  public Map<String, ImageInfo> describePlanes(List<ImageInfo> inputs) {
    try {
      return describePlanes(inputs.get(0), overlay(inputs.get(0)));
    } catch (BadInputException refused) {
      throw new IllegalStateException("The image is described before its planes", refused);
    }
  }

  private static Map<String, ImageInfo> describePlanes(ImageInfo image, Overlay overlay) {
    Map<String, ImageInfo> planes = new HashMap<>();
    image
        .planes()
        .forEach(
            (key, plane) -> {
              boolean flags =
                  plane.encoding().type().isInteger() && !WeightedPixels.KEYS.contains(key);
              if (flags || WeightedPixels.KEYS.contains(key) || overlay.copy() != null) {
                Encoding encoding =
                    WeightedPixels.KEYS.contains(key)
                        ? Encoding.of(SampleType.FLOAT32)
                        : plane.encoding();
                Window size = overlay.output().bounds();
                Metadata metadata = overlay.output().describe(plane.metadata());
                planes.put(
                    key,
                    new ImageInfo(
                        plane.file(),
                        plane.index(),
                        plane.name(),
                        plane.axes(),
                        size.width(),
                        size.height(),
                        plane.bands(),
                        encoding,
                        metadata));
              }
            });
    return planes;
  }

  @Override
  public Warp survey(Survey images) throws IOException {
    ImageInfo image = images.images().get(0);
    Overlay overlay = overlay(image);
    ResultSamples samples = samples(image, overlay, type);
    ValueRange found = samples.needsRange() ? ValueRange.of(images) : range;
    List<String> warnings = new ArrayList<>(overlay.warnings(image.file()));
    warnings.addAll(
        samples.warnings(samples.describe(overlay.output(), image.metadata(), found).encoding()));
    return new Warp(GridRequest.like(overlay.output()), kernel, type, found, warnings);
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws IOException {
    ImageInfo image = Operation.infos(inputs).get(0);
    Overlay overlay = overlay(image);
    ImageInfo result = describe(image, overlay);
    boolean stored = samples(image, overlay, type).copiesStored(result.encoding());
    return new WarpedImage(inputs.get(0), overlay, result, stored, describePlanes(image, overlay));
  }
}
