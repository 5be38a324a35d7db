package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Checks that images pair up, and plans the draw: patches from one band, spectra from several. */
final class ImageDraw {
  private ImageDraw() {}

  static ImagePairs plan(
      Configuration conf,
      List<InputFile> lowFiles,
      List<InputFile> highFiles,
      SampleSettings settings)
      throws IOException {
    if (!lowFiles.isEmpty() && lowFiles.size() != highFiles.size()) {
      throw new BadInputException(
          lowFiles.get(0).name(),
          "--low names %d files and --high names %d".formatted(lowFiles.size(), highFiles.size()),
          "Give one low image for each high one, in the same order.");
    }
    ImageInfo first = ListedImage.of(highFiles.get(0), conf).info();
    Kind kind = kind(first, settings);
    boolean patches = kind == Kind.PATCH;
    int side =
        patches ? Objects.requireNonNullElse(settings.patch(), SampleSettings.DEFAULT_PATCH) : 1;
    int step =
        patches || !lowFiles.isEmpty()
            ? 0
            : Objects.requireNonNullElse(settings.bandStep(), SampleSettings.DEFAULT_BAND_STEP);
    int lowBands =
        step > 0
            ? Degradation.lowBands(first.bands(), step)
            : patches ? 1 : ListedImage.of(lowFiles.get(0), conf).info().bands();

    List<ImagePairs.Scene> scenes = new ArrayList<>();
    long places = 0;
    for (int i = 0; i < highFiles.size(); i++) {
      ListedImage high = ListedImage.of(highFiles.get(i), conf);
      ImageInfo image = high.info();
      int width = patches ? (image.width() + 1) / 2 : image.width();
      int height = patches ? (image.height() + 1) / 2 : image.height();
      requireShape(image, image.width(), image.height(), first.bands(), first);
      if (Math.min(width, height) < side) {
        throw new BadInputException(
            image.file(),
            "it is smaller than a high patch, of %d x %<d".formatted(2 * side - 1),
            "Leave it out, or use a smaller --patch.");
      }
      ListedImage low = lowFiles.isEmpty() ? null : ListedImage.of(lowFiles.get(i), conf);
      if (low != null) {
        requireShape(low.info(), width, height, lowBands, image);
      }
      scenes.add(
          new ImagePairs.Scene(
              high,
              low,
              new Spread(highFiles.get(i).entry()),
              width - side + 1,
              height - side + 1,
              places));
      places = scenes.get(i).end();
    }
    int count =
        (int)
            Math.min(
                places,
                Objects.requireNonNullElse(settings.samples(), SampleSettings.DEFAULT_SAMPLES));
    int span = 2 * side - 1;
    return new ImagePairs(
        scenes,
        count,
        side,
        settings.seed(),
        lowBands * side * side,
        first.bands() * span * span,
        origin(kind, step, first));
  }

  private static Kind kind(ImageInfo image, SampleSettings settings) throws BadInputException {
    Kind kind = image.bands() == 1 ? Kind.PATCH : Kind.SPECTRUM;
    boolean otherKind = settings.kind() != null && settings.kind() != kind;
    if (otherKind || (kind == Kind.PATCH ? settings.bandStep() : settings.patch()) != null) {
      throw new BadInputException(
          image.file(),
          kind == Kind.PATCH
              ? "it has one band, and so gives patches, not spectra"
              : "it has " + image.bands() + " bands, and so gives spectra, not patches",
          "Leave out "
              + (otherKind ? "--kind" : kind == Kind.PATCH ? "--band-step" : "--patch")
              + ", or give other data.");
    }
    return kind;
  }

  private static Origin origin(Kind kind, int step, ImageInfo image) {
    double[] wavelengths =
        IntStream.range(0, image.bands())
            .mapToDouble(band -> image.metadata().band(band).wavelength())
            .toArray();
    return kind == Kind.SPECTRUM && Arrays.stream(wavelengths).allMatch(Double::isFinite)
        ? new Origin(kind, step, wavelengths, image.metadata().wavelengthUnit())
        : new Origin(kind, step, new double[0], "");
  }

  private static void requireShape(
      ImageInfo image, int width, int height, int bands, ImageInfo partner)
      throws BadInputException {
    if (image.width() != width || image.height() != height || image.bands() != bands) {
      throw new BadInputException(
          image.file(),
          "it is %d x %d x %d, and must be %d x %d x %d to go with %s"
              .formatted(
                  image.width(),
                  image.height(),
                  image.bands(),
                  width,
                  height,
                  bands,
                  partner.file()),
          "Give matching images, or --high alone.");
    }
  }
}
