package io.skytile.solvers.internal.preview;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What of an image is shown.
 *
 * @param factor each picture pixel stands for a square of this side
 * @param bands one or three, 0-based
 * @param alphaBand the band of opacity, or -1
 * @param palette the colours that the only band's values stand for, or none
 * @param sky whether it is drawn as astronomers do, with its first row at the bottom
 */
record View(
    int width,
    int height,
    int factor,
    List<Integer> bands,
    int alphaBand,
    List<Integer> palette,
    boolean sky)
    implements Serializable {
  private static final List<Double> RGB_NANOMETRES = List.of(640.0, 550.0, 470.0);
  private static final double MAX_MISS_NANOMETRES = 60;

  static View of(ImageInfo image, boolean fits, PreviewSettings settings) throws BadInputException {
    int factor = (Math.max(image.width(), image.height()) - 1) / settings.maxSize() + 1;
    Metadata metadata = image.metadata();
    Colour colour = metadata.colour();
    // A map that was converted to FITS still has north in its first row.
    boolean sky = fits && metadata.georeference().equals(Metadata.NONE.georeference());
    List<Integer> bands = settings.bands().isEmpty() ? choose(image, sky) : settings.bands();
    for (int band : bands) {
      if (band >= image.bands()) {
        throw new BadInputException(
            image.file(), "it has no band " + (band + 1), "Pick from 1 to " + image.bands() + ".");
      }
    }
    int alphaBand = colour.model() == Colour.Model.RGB ? 3 : 1;
    boolean asDeclared = settings.bands().isEmpty();
    return new View(
        (image.width() - 1) / factor + 1,
        (image.height() - 1) / factor + 1,
        factor,
        bands,
        asDeclared && colour.alpha() && alphaBand < image.bands() ? alphaBand : -1,
        asDeclared && settings.stretch() == null ? colour.palette() : List.of(),
        sky);
  }

  private static List<Integer> choose(ImageInfo image, boolean sky) {
    Metadata metadata = image.metadata();
    Colour colour = metadata.colour();
    if (image.bands() < 3 || !colour.palette().isEmpty()) {
      return List.of(0);
    }
    if (colour.model() == Colour.Model.RGB) {
      return List.of(0, 1, 2);
    }
    List<Integer> good =
        IntStream.range(0, image.bands())
            .filter(band -> !metadata.band(band).bad())
            .boxed()
            .toList();
    List<Integer> visible = nearestToVisible(metadata, good);
    if (visible.stream().distinct().count() == 3) {
      return visible;
    }
    if (image.bands() == 3) {
      return List.of(0, 1, 2);
    }
    if (sky || good.size() < 3) {
      return List.of(good.isEmpty() ? 0 : good.get(0));
    }
    return good.size() <= 4
        ? good.subList(0, 3).stream().toList()
        : IntStream.of(3, 2, 1).mapToObj(quarter -> good.get(good.size() * quarter / 4)).toList();
  }

  private static List<Integer> nearestToVisible(Metadata metadata, List<Integer> bands) {
    List<Integer> nearest = new ArrayList<>();
    for (double wanted : RGB_NANOMETRES) {
      bands.stream()
          .filter(band -> miss(metadata, band, wanted) <= MAX_MISS_NANOMETRES)
          .min(Comparator.comparingDouble(band -> miss(metadata, band, wanted)))
          .ifPresent(nearest::add);
    }
    return nearest;
  }

  /** Headers often lack the unit, but visible light is either below 1 or in the hundreds. */
  private static double miss(Metadata metadata, int band, double nanometres) {
    double wavelength = metadata.band(band).wavelength();
    return Math.abs((wavelength < 1 ? 1000 * wavelength : wavelength) - nanometres);
  }

  /** The bands to read: those shown, then opacity. */
  List<Integer> channels() {
    List<Integer> channels = new ArrayList<>(bands);
    if (alphaBand >= 0) {
      channels.add(alphaBand);
    }
    return channels;
  }
}
