package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.HeaderSections;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Escapes;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How raw headers are read. Null leaves a value to the usual keys.
 *
 * @param overscan a section, the key that holds one, or "none"; so is {@code trim}
 */
public record HeaderRules(
    @Nullable String kindKey,
    @Nullable String exposureKey,
    @Nullable String filterKey,
    @Nullable String overscan,
    @Nullable String trim,
    @Nullable Double gain,
    @Nullable Double readNoise,
    @Nullable Double saturation)
    implements Serializable {

  private static final String NONE = "none";
  private static final int LONGEST_NAME = 64;
  private static final double USUAL_READ_NOISE = 6.5;

  /** Names that tell what an HDU holds, and not which chip it is. */
  private static final Pattern GENERAL_NAME =
      Pattern.compile("|PRIMARY|COMPRESSED_IMAGE|SCI|SCIENCE|IMAGE|RAW|DATA|BIAS|DARK|FLAT");

  /** What skytile, IRAF and ccdproc leave in a frame that they have calibrated. */
  private static final List<String> CALIBRATION_MARKS =
      List.of(Calibrate.MARK, "ZEROCOR", "DARKCOR", "FLATCOR", "SUBBIAS", "SUBDARK");

  /** Values by which a raw header says that such a step is still to come. */
  private static final Pattern NOT_DONE =
      Pattern.compile("|0|F|FALSE|N|NO|NONE|OMIT|PERFORM", Pattern.CASE_INSENSITIVE);

  /**
   * Reads a header, and refuses a frame that is not raw.
   *
   * @param named the kind that the user gave the file, if any
   * @param notes told what was ignored, in words that are the same for every file
   */
  public Exposure read(ImageInfo image, @Nullable FrameKind named, Consumer<String> notes)
      throws BadInputException {
    image.requireOneBand("a calibrated frame");
    Cards cards = Cards.of(image.metadata().cards());
    requireRaw(image, cards);
    Window strip = section(image, cards, overscan, "BIASSEC", notes);
    Window kept = section(image, cards, trim, "TRIMSEC", notes);
    for (String given : Arrays.asList(overscan, trim)) {
      if (given != null
          && HeaderSections.parse(given)
              .filter(window -> !image.bounds().contains(window))
              .isPresent()) {
        throw new BadInputException(
            image.file(),
            "the section %s leaves its %dx%d pixels"
                .formatted(given, image.width(), image.height()),
            "Calibrate frames of this size in a run of their own.");
      }
    }
    Readout readout =
        new Readout(
            chip(image),
            image.width(),
            image.height(),
            binning(cards),
            kept == null ? image.bounds() : kept,
            strip != null);
    double electrons = positive(gain, cards, 1, "GAIN", "EGAIN");
    if (gain == null && positive(null, cards, electrons, "EGAIN") != electrons) {
      notes.accept(
          "GAIN and EGAIN differ. GAIN counts as electrons for each ADU; --gain sets another.");
    }
    FrameKind kind =
        named != null
            ? named
            : FrameKind.of(
                cards.text(key(kindKey, cards, "IMAGETYP", "OBSTYPE", "FRAMETYP")).orElse(""));
    if (kind == FrameKind.SCIENCE && positive(gain, cards, 0, "GAIN", "EGAIN") == 0) {
      notes.accept(
          "Frames without GAIN or EGAIN count 1 electron for each ADU; --gain sets another.");
    }
    if (kind == FrameKind.SCIENCE && positive(readNoise, cards, 0, "RDNOISE") == 0) {
      notes.accept(
          "Frames without RDNOISE count a read noise of 6.5 electrons; --read-noise sets another.");
    }
    return new Exposure(
        image.file(),
        kind,
        readout,
        strip,
        cards.number(key(exposureKey, cards, "EXPTIME", "EXPOSURE")).orElse(Double.NaN),
        cards
            .text(key(filterKey, cards, "FILTER", "FILTERS", "FILTER1"))
            .map(name -> forCard(name.strip()))
            .filter(name -> !name.isEmpty())
            .orElse(Exposure.NO_FILTER),
        electrons,
        positive(readNoise, cards, USUAL_READ_NOISE, "RDNOISE"),
        positive(saturation, cards, Double.POSITIVE_INFINITY, "SATURATE"));
  }

  Window trimOf(ImageInfo image) {
    Window kept = section(image, Cards.of(image.metadata().cards()), trim, "TRIMSEC", note -> {});
    return kept == null ? image.bounds() : kept;
  }

  /** A name as one card can hold it. A long one stays distinct. */
  static String forCard(String name) {
    String printable = Escapes.printable(name, "'");
    return printable.length() <= LONGEST_NAME
        ? printable
        : printable.substring(0, LONGEST_NAME - 8) + "%08x".formatted(name.hashCode());
  }

  /** The keys that the user has named, each of which some header should have. */
  public List<String> namedKeys() {
    return Stream.concat(
            Stream.of(kindKey, exposureKey, filterKey).filter(Objects::nonNull),
            Stream.of(overscan, trim)
                .filter(
                    rule -> rule != null && !rule.equalsIgnoreCase(NONE) && !rule.startsWith("[")))
        .toList();
  }

  /** Which chip of its camera an image shows; empty for the only one. */
  public static String chip(ImageInfo image) {
    String name = image.name().toUpperCase(Locale.ROOT);
    Cards cards = Cards.of(image.metadata().cards());
    if (!GENERAL_NAME.matcher(name).matches()) {
      long version = cards.integer("EXTVER").orElse(1);
      return forCard(version == 1 ? name : name + "." + version);
    }
    // Compression moves a primary image into the first extension.
    boolean wasPrimary = name.equals("COMPRESSED_IMAGE") || cards.isTrue("SIMPLE");
    return image.index() == 0 || (image.index() == 1 && wasPrimary) ? "" : "HDU" + image.index();
  }

  private static void requireRaw(ImageInfo image, Cards cards) throws BadInputException {
    if (cards.text(MasterHeader.VERSION_KEY).isPresent()) {
      throw new BadInputException(
          image.file(), "it is a master and no raw frame", "Give its folder as --masters.");
    }
    // MaxIm DL lists the initials of the steps that it has done.
    Optional<String> mark =
        cards.text("CALSTAT").orElse("").matches("[BDF]+M?")
            ? Optional.of("CALSTAT")
            : CALIBRATION_MARKS.stream()
                .filter(key -> !NOT_DONE.matcher(cards.text(key).orElse("")).matches())
                .findFirst();
    if (mark.isPresent()) {
      throw new BadInputException(
          image.file(),
          "it is already calibrated, as " + mark.get() + " in its header says",
          "Give the raw frame.");
    }
  }

  private static String key(@Nullable String named, Cards cards, String... usual) {
    return named != null
        ? named
        : Arrays.stream(usual)
            .filter(key -> cards.text(key).isPresent())
            .findFirst()
            .orElse(usual[0]);
  }

  private static double positive(
      @Nullable Double given, Cards cards, double absent, String... keys) {
    return given != null
        ? given
        : Arrays.stream(keys)
            .mapToDouble(key -> cards.number(key).orElse(0))
            .filter(value -> value > 0)
            .findFirst()
            .orElse(absent);
  }

  private static String binning(Cards cards) {
    String summed = cards.text("CCDSUM").orElse("").strip();
    if (summed.matches("\\d+ +\\d+")) {
      return summed.replaceAll(" +", "x");
    }
    long columns = cards.integer(key(null, cards, "XBINNING", "CCDBIN1")).orElse(1);
    return columns + "x" + cards.integer(key(null, cards, "YBINNING", "CCDBIN2")).orElse(columns);
  }

  private static @Nullable Window section(
      ImageInfo image,
      Cards cards,
      @Nullable String rule,
      String usualKey,
      Consumer<String> notes) {
    String source = rule == null ? usualKey : rule;
    boolean literal = source.startsWith("[");
    String text = literal ? source : cards.text(source).orElse("");
    if (source.equalsIgnoreCase(NONE) || text.isEmpty()) {
      return null;
    }
    Window window = HeaderSections.parse(text).filter(image.bounds()::contains).orElse(null);
    if (window == null && !literal) {
      notes.accept(
          "Ignored %s = '%s', which is no section within %dx%d pixels; --overscan and --trim name others."
              .formatted(source, text, image.width(), image.height()));
    }
    return window;
  }
}
