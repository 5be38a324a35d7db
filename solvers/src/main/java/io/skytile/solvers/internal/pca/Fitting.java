package io.skytile.solvers.internal.pca;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import io.skytile.solvers.internal.run.Headers;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Turns first passes into a model. A pass is repeated if it finds bands or scenes to leave out. */
final class Fitting {
  /** Surveys those 0-based bands of the scenes that are readable so far. */
  interface Pass {
    Survey run(int[] bands) throws IOException;
  }

  private Fitting() {}

  /** A model with all components. */
  static PcaModel fit(Headers scenes, int[] chosen, FitSettings settings, Pass pass)
      throws IOException {
    Survey survey = ofReadable(scenes, chosen, pass);
    int[] bands = survey.seenBands().stream().map(position -> chosen[position]).toArray();
    if (bands.length > 0 && bands.length < chosen.length) {
      int[] empty =
          IntStream.of(chosen).filter(band -> Arrays.binarySearch(bands, band) < 0).toArray();
      String which = BandList.describe(empty);
      scenes.notes().add("Dropped " + which + ", in which every value is missing.");
      survey = ofReadable(scenes, bands, pass);
    }
    long pixels = survey.spectra().count();
    if (pixels < 2) {
      throw new BadInputException(
          scenes.name(),
          "%d of its pixels have a value in every band in use, and a covariance needs 2"
              .formatted(pixels),
          "Check its nodata value, or leave out sparse bands with --drop-bands.");
    }
    for (var scene : scenes.images().entrySet()) {
      if (!survey.usefulInputs().get(scene.getKey())) {
        scenes
            .notes()
            .add(scene.getValue().file() + " has no pixel with a value in every band in use.");
      }
    }
    ImageInfo described =
        scenes.all().stream()
            .filter(image -> PcaModel.Bands.of(image, bands).wavelengths().length > 0)
            .findFirst()
            .orElse(scenes.first());
    return new PcaModel(
        settings.method(),
        settings.standardize(),
        false,
        pixels,
        PcaModel.Bands.of(described, bands),
        axes(scenes, survey, settings));
  }

  private static Survey ofReadable(Headers scenes, int[] bands, Pass pass) throws IOException {
    Survey survey = pass.run(bands);
    while (scenes.dropSkipped()) {
      survey = pass.run(bands);
    }
    return survey;
  }

  private static Axes axes(Headers scenes, Survey survey, FitSettings settings)
      throws BadInputException {
    if (!Arrays.stream(survey.spectra().covariance().data()).allMatch(Double::isFinite)) {
      throw new BadInputException(
          scenes.name(), "the squares of its values overflow", "Declare its fill value as nodata.");
    }
    if (settings.method() == Method.PCA) {
      return Axes.principal(survey.spectra(), settings.standardize(), Algebra.get());
    }
    if (survey.differences().count() < 2) {
      throw new BadInputException(
          scenes.name(),
          "it has too few complete pixels side by side to estimate its noise",
          "Use --method pca.");
    }
    return Axes.minimumNoise(
        survey.spectra(), survey.differences(), settings.standardize(), Algebra.get());
  }
}
