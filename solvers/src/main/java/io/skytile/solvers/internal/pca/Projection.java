package io.skytile.solvers.internal.pca;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.linalg.AlgebraMeter;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes of a scene its components, or spectra rebuilt from them.
 *
 * @param inverse whether spectra are wanted; the scene may then itself be an image of components
 * @param tile null for the size that suits the scene
 */
record Projection(PcaModel model, boolean inverse, @Nullable TileSize tile) implements Operation {
  /** An image of components is known by its band names, or else by having too few bands. */
  boolean holdsScores(ImageInfo image) {
    return inverse && (isNamed(image) || image.bands() != model.bands().count());
  }

  /** Whether the bands have the names of the model's components, whitened or not. */
  boolean isNamed(ImageInfo image) {
    return isNamed(image, true) || isNamed(image, false);
  }

  boolean isNamed(ImageInfo image, boolean whitened) {
    return image.metadata().band(0).name().equals(model.keeping(1, whitened).bandName(0));
  }

  /**
   * Refuses a scene that has neither the model's bands nor its components.
   *
   * @param owner the model as messages name it
   */
  void requireFits(ImageInfo image, String owner) throws BadInputException {
    if (!holdsScores(image) || (image.bands() != model.axes().kept() && !isNamed(image))) {
      BandChoice.requireSame(image, model.bands(), owner);
    }
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    ImageInfo image = inputs.get(0);
    if (image.bands() != model.bands().count() && !inverse) {
      requireFits(image, "the model");
    }
    Metadata metadata = inverse ? spectraMetadata(image) : scoreMetadata(image);
    int bands = inverse ? model.bands().used().length : model.axes().kept();
    return image.with(bands, Encoding.of(SampleType.FLOAT32), metadata);
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs) throws IOException {
    return new Projector(this, inputs.get(0), AlgebraMeter.noteTask());
  }

  private Metadata scoreMetadata(ImageInfo image) {
    List<Band> names =
        IntStream.range(0, model.axes().kept())
            .mapToObj(k -> Band.PLAIN.withName(model.bandName(k)))
            .toList();
    Metadata metadata = image.metadata().withoutBands().withBands(names);
    boolean keepsUnit = model.method() == Method.PCA && !model.standardized() && !model.whitened();
    return keepsUnit ? metadata : metadata.withUnit("");
  }

  private Metadata spectraMetadata(ImageInfo image) {
    PcaModel.Bands bands = model.bands();
    if (holdsScores(image)) {
      List<Band> known =
          Arrays.stream(bands.wavelengths())
              .mapToObj(w -> new Band("", "", w, Double.NaN, false, 1, 0))
              .toList();
      return image
          .metadata()
          .withoutBands()
          .withBands(known)
          .withWavelengthUnit(bands.wavelengthUnit())
          .withUnit(bands.unit());
    }
    Metadata all = image.metadata().unscaled();
    if (bands.used().length == image.bands()) {
      return all;
    }
    return all.withoutBands()
        .withBands(Arrays.stream(bands.used()).mapToObj(all::band).toList())
        .withWavelengthUnit(all.wavelengthUnit());
  }
}
