package io.skytile.solvers.internal.pca;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.run.Headers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides which bands a model uses, and whether a scene has those bands. */
final class BandChoice {
  /** The covariance of more would take over 128 MB, of which a task holds several copies. */
  private static final int MOST_BANDS = 4096;

  private BandChoice() {}

  /** The 0-based bands to fit to. All scenes must have them. */
  static int[] choose(Headers scenes, FitSettings settings) throws BadInputException {
    ImageInfo first = scenes.first();
    BandList wanted = settings.bands();
    BandList unwanted = settings.dropBands();
    requireWithin(first, wanted, "--bands");
    requireWithin(first, unwanted, "--drop-bands");
    boolean listed = wanted != null || unwanted != null;
    int[] used =
        IntStream.range(0, first.bands())
            .filter(band -> wanted == null || wanted.contains(band))
            .filter(band -> unwanted == null || !unwanted.contains(band))
            .filter(band -> listed || !isBad(scenes, band))
            .toArray();
    if (used.length == 0 || used.length > MOST_BANDS) {
      throw new BadInputException(
          first.file(),
          "%d of its %d bands are left to use, and pca takes 1 to %d"
              .formatted(used.length, first.bands(), MOST_BANDS),
          "Name the bands with --bands.");
    }
    PcaModel.Bands bands = PcaModel.Bands.of(first, used);
    for (ImageInfo image : scenes.all()) {
      requireSame(image, bands, first.file());
    }
    int[] bad =
        (listed ? Arrays.stream(used) : IntStream.range(0, first.bands()))
            .filter(band -> isBad(scenes, band))
            .toArray();
    if (bad.length > 0) {
      String note =
          listed
              ? "Using %s, which the header lists as bad; --drop-bands leaves bands out."
              : "Left out %s, which the header lists as bad; --drop-bands none keeps all bands.";
      scenes.notes().add(note.formatted(BandList.describe(bad)));
    }
    return used;
  }

  /**
   * Refuses a scene with another number of bands, or with a wavelength that is off by more than
   * half the usual distance between bands.
   *
   * @param owner the model or scene that has {@code bands}
   */
  static void requireSame(ImageInfo image, PcaModel.Bands bands, String owner)
      throws BadInputException {
    String remedy = "Give scenes of one sensor, or fit a model for each.";
    if (image.bands() != bands.count()) {
      throw new BadInputException(
          image.file(),
          "it has %d bands, and %s has %d".formatted(image.bands(), owner, bands.count()),
          remedy);
    }
    double[] expected = bands.wavelengths();
    double[] found = PcaModel.Bands.of(image, bands.used()).wavelengths();
    if (expected.length == 0 || found.length == 0) {
      return;
    }
    // Headers give nanometres or micrometres, and often do not say which.
    double ratio = Arrays.stream(expected).sum() / Arrays.stream(found).sum();
    double factor =
        ratio > 0 && Double.isFinite(ratio) ? Math.pow(1000, Math.rint(Math.log10(ratio) / 3)) : 1;
    double[] gaps =
        IntStream.range(1, expected.length)
            .mapToDouble(
                i ->
                    Math.abs(expected[i] - expected[i - 1])
                        / (bands.used()[i] - bands.used()[i - 1]))
            .sorted()
            .toArray();
    double tolerance = gaps.length == 0 ? 0 : gaps[gaps.length / 2] / 2;
    for (int i = 0; i < expected.length; i++) {
      if (Math.abs(factor * found[i] - expected[i])
          > Math.max(tolerance, 1e-6 * Math.abs(expected[i]))) {
        throw new BadInputException(
            image.file(),
            "its band %d lies at wavelength %s, and that of %s at %s"
                .formatted(bands.used()[i] + 1, found[i], owner, expected[i]),
            remedy);
      }
    }
  }

  private static boolean isBad(Headers scenes, int band) {
    return scenes.all().stream().anyMatch(image -> image.metadata().band(band).bad());
  }

  private static void requireWithin(ImageInfo image, @Nullable BandList list, String option)
      throws BadInputException {
    if (list != null && list.highest() > image.bands()) {
      throw new BadInputException(
          image.file(),
          "it has %d bands, and %s names band %d".formatted(image.bands(), option, list.highest()),
          "Bands count from 1.");
    }
  }
}
