package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the second pass makes of a scene: its components, or spectra rebuilt from them.
 *
 * @param inverse whether spectra are wanted; the scene may then itself be an image of components
 */
record Projection(PcaModel model, boolean inverse) implements Serializable {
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

  ImageSpec result(ImageInfo image) {
    Metadata metadata = inverse ? spectraMetadata(image) : scoreMetadata(image);
    int bands = inverse ? model.bands().used().length : model.axes().kept();
    return ImageSpec.of(
        image.width(), image.height(), bands, Encoding.of(SampleType.FLOAT32), metadata);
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
