package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.background.Cells;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A frame less its reference, with the planes WEIGHT and SCORE. It follows a {@link Pairing}, and
 * its source is a {@link Difference}.
 */
public final class Subtraction implements Operation {
  private static final long serialVersionUID = 1;

  /** The scatter of the scores comes from a lattice of about so many pixels. */
  private static final int SCORE_SAMPLES = 1 << 15;

  private static final int LEAST_SCORE_SAMPLES = 100;

  /** Two images that share their noise leave none, and their rounding must not become a signal. */
  private static final float LEAST_SCORE_SCATTER = 0.5f;

  /** All that the survey learns of a frame. */
  record Surveyed(Skies skies, Solution solution, Spread scores, KeptStrips kept)
      implements Serializable {}

  private final SubtractSettings settings;
  private final @Nullable Surveyed surveyed;

  public Subtraction(SubtractSettings settings) {
    this(settings, null);
  }

  private Subtraction(SubtractSettings settings, @Nullable Surveyed surveyed) {
    this.settings = settings;
    this.surveyed = surveyed;
  }

  /** How a message calls a frame, after its file's name. */
  static String subject(ImageInfo frame) {
    return frame.index() == 0 ? "it" : "HDU " + frame.index();
  }

  static BadInputException misses(ImageInfo frame, String reference) {
    return new BadInputException(
        frame.file(),
        subject(frame) + " has no usable pixel in common with the reference " + reference,
        "Check its WCS, or give a reference of its field.");
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) {
    Metadata metadata = Meaning.keep(inputs, Meaning.UNIT, Meaning.SCALE, Meaning.WAVELENGTHS);
    if (surveyed != null) {
      List<String> cards = new ArrayList<>(metadata.cards());
      List<String> own = surveyed.solution().cards();
      own.forEach(
          card -> cards.removeIf(old -> CardText.keyword(old).equals(CardText.keyword(card))));
      cards.addAll(own);
      metadata = metadata.withCards(cards);
    }
    return inputs.get(0).with(1, Encoding.of(SampleType.FLOAT32), metadata);
  }

  @Override
  public Map<String, ImageInfo> describePlanes(List<ImageInfo> inputs) {
    ImageInfo frame = inputs.get(0);
    ImageInfo plane =
        ImageInfo.only(
            frame.file(),
            frame.width(),
            frame.height(),
            1,
            Encoding.of(SampleType.FLOAT32),
            Meaning.keep(inputs));
    return Map.of(Planes.WEIGHT, plane, Planes.SCORE, plane);
  }

  @Override
  public int surveyPasses() {
    return settings.method() == SubtractSettings.Method.ZOGY ? 3 : 4;
  }

  @Override
  public boolean keepsItsResult() {
    return true;
  }

  @Override
  public int haloRows() {
    return Strips.HEIGHT + Zogy.RADIUS;
  }

  @Override
  public Subtraction survey(Survey images) throws IOException {
    ImageInfo frame = images.images().get(0);
    KeptStrips kept = new KeptStrips(frame.bounds());
    Skies skies = skies(images, kept);
    List<List<Stamp>> stamps =
        images.pass(
            (inputs, rows) -> {
              Layers layers = Layers.of(inputs.get(0), skies, kept);
              return StampFinder.find(layers.science(), layers.reference(), rows);
            });
    Solution solution = Solution.fit(frame, settings, skies, StampFinder.byCell(stamps));
    if (solution.matching() instanceof AlardLupton fitted) {
      List<List<Cells>> cells =
          images.pass(
              (inputs, rows) ->
                  Skies.measure(Layers.of(inputs.get(0), skies, kept).difference(fitted), rows));
      solution = solution.with(fitted.withSky(Skies.model(frame.bounds(), cells)));
    }
    Solution whole = solution;
    List<float[]> scores =
        images.pass(
            (inputs, rows) -> sampleScores(Layers.of(inputs.get(0), skies, kept), whole, rows));
    return new Subtraction(settings, new Surveyed(skies, solution, spread(scores), kept));
  }

  private static Skies skies(Survey images, KeptStrips kept) throws IOException {
    ImageInfo frame = images.images().get(0);
    List<Skies.Part> parts =
        images.pass(
            (inputs, rows) ->
                Skies.measure(
                    Layers.science(inputs.get(0), kept),
                    Layers.reference(inputs.get(0), kept),
                    rows));
    if (parts.stream().noneMatch(Skies.Part::overlaps)) {
      throw misses(frame, Objects.requireNonNull(frame.planes().get(Pairing.REFERENCE)).file());
    }
    return Skies.of(frame.bounds(), parts);
  }

  private static float[] sampleScores(Layers layers, Solution solution, Window rows)
      throws IOException {
    Strips scores = layers.scores(solution, layers.difference(solution.matching()));
    int step = (int) Math.max(1, Math.sqrt(scores.bounds().area() / (double) SCORE_SAMPLES));
    FloatBuffer samples =
        FloatBuffer.allocate((rows.height() / step + 1) * (rows.width() / step + 1));
    for (int y = (rows.y() + step - 1) / step * step; y < rows.bottom(); y += step) {
      float[] row = scores.row(Matching.SCORE, y);
      for (int x = 0; x < row.length; x += step) {
        if (Float.isFinite(row[x])) {
          samples.put(row[x]);
        }
      }
    }
    return Arrays.copyOf(samples.array(), samples.position());
  }

  private static Spread spread(List<float[]> regions) {
    FloatBuffer all = FloatBuffer.allocate(regions.stream().mapToInt(part -> part.length).sum());
    regions.forEach(all::put);
    // The lattice may miss a sliver of overlap.
    Spread measured =
        all.capacity() < LEAST_SCORE_SAMPLES ? new Spread(0, 1) : Spread.of(all.array());
    return new Spread(measured.median(), Math.max(LEAST_SCORE_SCATTER, measured.deviation()));
  }

  @Override
  public List<String> warnings(List<ImageSource> inputs) {
    ImageInfo frame = inputs.get(0).info();
    if (surveyed != null
        && surveyed.solution().matching() instanceof AlardLupton fitted
        && fitted.kernel().order() < settings.order()) {
      return List.of(
          "%s: %s has only %d stars to match on, so the kernel's order was lowered from %d to %d."
              .formatted(
                  frame.file(),
                  subject(frame),
                  surveyed.solution().stamps(),
                  settings.order(),
                  fitted.kernel().order()));
    }
    return List.of();
  }

  @Override
  public Difference apply(List<ImageSource> inputs) {
    List<ImageInfo> infos = Operation.infos(inputs);
    return new Difference(
        describe(infos),
        describePlanes(infos),
        inputs.get(0),
        Objects.requireNonNull(surveyed, "The survey comes first"),
        settings.threshold());
  }
}
