package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.image.ImageInfo;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * How one frame is matched to the reference.
 *
 * @param fluxRatio the science's flux over the reference's
 * @param stamps how many took part
 */
record Solution(
    Matching matching, Stars.Measured psfs, double fluxRatio, int stamps, ShallowRim.Model rim)
    implements Serializable {
  /** The reference is blurred unless its stars are wider than the science's by this factor. */
  private static final double SWAP_RATIO = 1.02;

  /** Takes each cell's stamps, best first. */
  static Solution fit(
      ImageInfo frame, SubtractSettings settings, Skies skies, List<List<Stamp>> cells)
      throws BadInputException {
    List<Stamp> all = cells.stream().flatMap(List::stream).toList();
    Stars first = Stars.among(all).orElseThrow(() -> tooFewStars(frame, 0));
    boolean swapped =
        switch (settings.convolve()) {
          case AUTO -> first.referenceFwhm() > SWAP_RATIO * first.scienceFwhm();
          case SCIENCE -> true;
          case REFERENCE -> false;
        };
    UnaryOperator<List<Stamp>> turn =
        stamps -> swapped ? stamps.stream().map(Stamp::swapped).toList() : stamps;
    try {
      KernelFit fit = new KernelFit(frame.bounds(), cells.stream().map(turn).toList());
      if (!(fit.usualRatio().median() > 2 * fit.usualRatio().deviation())) {
        throw unmatched(frame);
      }
      if (settings.method() == SubtractSettings.Method.ZOGY) {
        return zogy(frame, skies, turn.apply(fit.steadyStamps()));
      }
      KernelFit.Result result =
          fit.fit(settings.order())
              .orElseThrow(() -> tooFewStars(frame, fit.steadyStamps().size()));
      List<Stamp> used = turn.apply(result.stamps());
      Stars.Measured psfs = psfs(frame, stars(frame, used));
      double ratio = result.kernel().fluxRatio();
      Psf broad = swapped ? psfs.reference() : psfs.science();
      return new Solution(
          new AlardLupton(result.kernel(), swapped, broad, null),
          psfs,
          swapped ? 1 / ratio : ratio,
          used.size(),
          ShallowRim.Model.of(used, psfs));
    } catch (ArithmeticException singular) {
      throw unmatched(frame);
    }
  }

  private static Solution zogy(ImageInfo frame, Skies skies, List<Stamp> stamps)
      throws BadInputException {
    if (stamps.size() < KernelFit.LEAST_STAMPS) {
      throw tooFewStars(frame, stamps.size());
    }
    Stars stars = stars(frame, stamps);
    Stars.Measured psfs = psfs(frame, stars);
    Zogy zogy =
        Zogy.of(
            psfs,
            skies.science().globalRms(),
            skies.reference().globalRms(),
            stars.registrationRms());
    return new Solution(
        zogy, psfs, psfs.fluxRatio(), stamps.size(), ShallowRim.Model.of(stamps, psfs));
  }

  private static Stars stars(ImageInfo frame, List<Stamp> stamps) throws BadInputException {
    return Stars.among(stamps).orElseThrow(() -> unmatched(frame));
  }

  private static Stars.Measured psfs(ImageInfo frame, Stars stars) throws BadInputException {
    Stars.Measured psfs = stars.measure();
    if (!(psfs.science().noise() > 0 && psfs.reference().noise() > 0 && psfs.fluxRatio() > 0)) {
      throw unmatched(frame);
    }
    return psfs;
  }

  private static BadInputException tooFewStars(ImageInfo frame, int count) {
    return new BadInputException(
        frame.file(),
        "%s shares too few stars with the reference: %d bright, steady and whole, of the %d needed"
            .formatted(Subtraction.subject(frame), count, KernelFit.LEAST_STAMPS),
        "Check its WCS, or use a larger field or a deeper reference.");
  }

  private static BadInputException unmatched(ImageInfo frame) {
    return new BadInputException(
        frame.file(),
        Subtraction.subject(frame) + " does not show the reference's stars at their places",
        "Check its WCS, or fit one with \"skytile align\".");
  }

  Solution with(Matching other) {
    return new Solution(other, psfs, fluxRatio, stamps, rim);
  }

  /** What the difference's header records. */
  List<String> cards() {
    List<String> cards = new ArrayList<>();
    cards.add(
        card(
            "SUBMETH",
            matching instanceof Zogy ? "'ZOGY'" : "'ALARD-LUPTON'",
            "method of subtraction"));
    if (matching instanceof AlardLupton fitted) {
      cards.add(
          card(
              "SUBCONV",
              fitted.swapped() ? "'SCIENCE'" : "'REFERENCE'",
              "the image that was blurred"));
      cards.add(card("SUBORDER", fitted.kernel().order(), "order of the kernel in x and y"));
    }
    cards.add(card("SUBSTARS", stamps, "sources that the images were matched on"));
    cards.add(card("SUBRATIO", number(fluxRatio), "science flux over reference flux"));
    cards.add(
        card("SUBFWHMS", number(psfs.science().fwhm()), "[pixel] Gaussian FWHM of the science"));
    cards.add(
        card(
            "SUBFWHMR", number(psfs.reference().fwhm()), "[pixel] Gaussian FWHM of the reference"));
    return cards;
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.5E", value);
  }

  private static String card(String key, Object value, String comment) {
    String format = value.toString().startsWith("'") ? "%-8s= %-20s / %s" : "%-8s= %20s / %s";
    return CardText.pad(format.formatted(key, value, comment), CardText.LENGTH);
  }
}
