package io.skytile.cli.sky.setup;

import io.skytile.cli.sky.setup.SetupFiles.Text;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.extract.catalogue.CheckImage;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.DetectionImage;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.FilterKernel;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.detect.MapSettings.Weights;
import io.skytile.solvers.internal.extract.measure.AdaptiveApertures;
import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.PhotometrySettings;
import io.skytile.solvers.internal.extract.measure.StarSettings;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A SExtractor configuration as settings. What it leaves out has SExtractor's default. */
public final class SextractorSetup {
  private static final int MAX_VECTOR = 32;

  private static final int MAX_SKY_THICKNESS = 1024;

  private final SetupFiles files;
  private final @Nullable Text file;
  private final Keys keys;
  private final Consumer<String> warnings;
  private final IdleKeys idle = new IdleKeys();

  /** Keys whose values change nothing here, and so do not count when a run is resumed. */
  private final List<String> neutral = new ArrayList<>();

  /**
   * Reads the configuration; the files that it names are read when they are asked for.
   *
   * @param name null if there are only the command line's keys
   */
  public SextractorSetup(
      SetupFiles files,
      @Nullable String name,
      Map<String, String> overrides,
      Consumer<String> warnings)
      throws IOException {
    this.files = files;
    this.file = name == null ? null : files.read(name);
    this.keys = new Keys(file, overrides);
    this.warnings = warnings;
  }

  /**
   * All settings but the columns and the check images. Some keys are read only for certain columns.
   *
   * @param withKernel false if the command line gives the filter
   * @param detectOn the image on which objects are detected, if it is another
   */
  public ExtractSettings settings(
      boolean withKernel, ColumnList columns, @Nullable CompanionName detectOn) throws IOException {
    double pixelScale = pixelScale();
    List<String> types = keys.choices("THRESH_TYPE", 2, "RELATIVE", "ABSOLUTE");
    boolean absolute = types.get(0).equals("ABSOLUTE");
    Threshold detection =
        threshold("DETECT_THRESH", new Threshold(1.5, absolute), absolute, pixelScale);
    Threshold analysis =
        threshold(
            "ANALYSIS_THRESH",
            detection,
            types.get(types.size() - 1).equals("ABSOLUTE"),
            pixelScale);
    if (analysis.absolute() != detection.absolute()) {
      idle.serious("ANALYSIS_THRESH in other units than DETECT_THRESH");
      analysis = detection;
    }
    List<Double> radii =
        keys.numbers("PHOT_APERTURES", Range.POSITIVE, MAX_VECTOR, 5.0).stream()
            .map(diameter -> diameter / 2)
            .toList();

    return new ExtractSettings(
        mesh(new NoiseKeys(keys, detectOn == null).fixedSky()),
        detection(detection, withKernel),
        photometry(radii.get(0)),
        new NoiseKeys(keys, false).localNoise(),
        0,
        ExtractSettings.DEFAULT.maskScale(),
        Double.NaN,
        maps(detectOn, columns),
        measures(radii, analysis.level() / detection.level(), pixelScale, columns),
        ColumnList.STANDARD,
        List.of());
  }

  /** Some set-ups give the name of a card, which SExtractor reads as 0. */
  private double pixelScale() throws BadInputException {
    String text = String.join(",", keys.words("PIXEL_SCALE"));
    if (text.matches("[A-Z][A-Z\\d_]*")) {
      warnings.accept(
          "PIXEL_SCALE is '" + text + "', which is no number, so the WCS's scale is used.");
      return 0;
    }
    return keys.number("PIXEL_SCALE", Range.NOT_NEGATIVE, 1);
  }

  private record Threshold(double level, boolean absolute) {}

  /** Two values are a surface brightness and its zero point. */
  private Threshold threshold(String key, Threshold otherwise, boolean absolute, double pixelScale)
      throws BadInputException {
    List<Double> values = keys.numbers(key, Range.ANY, 2);
    if (values.size() < 2) {
      return values.isEmpty()
          ? otherwise
          : new Threshold(keys.number(key, Range.POSITIVE, 0), absolute);
    }
    double level =
        pixelScale * pixelScale * StrictMath.pow(10, 0.4 * (values.get(1) - values.get(0)));
    if (!Range.POSITIVE.holds(level)) {
      throw keys.wrong(key, "one value, or a surface brightness with a PIXEL_SCALE above 0");
    }
    warnings.accept(
        "%s is taken as %s mag/arcsec2 with the zero point %s, which is %.6g counts."
            .formatted(key, values.get(0), values.get(1), level));
    return new Threshold(level, true);
  }

  private MeshSettings mesh(double fixedSky) throws BadInputException {
    TileSize filter = size("BACK_FILTERSIZE", 3);

    return new MeshSettings(
        size("BACK_SIZE", 64),
        // An even filter reaches as far as the next odd one.
        new TileSize(filter.width() | 1, filter.height() | 1),
        keys.number("BACK_FILTTHRESH", Range.NOT_NEGATIVE, 0),
        fixedSky);
  }

  private TileSize size(String key, double otherwise) throws BadInputException {
    List<Double> sides = keys.numbers(key, Range.counts(4096), 2, otherwise);
    return new TileSize(sides.get(0).intValue(), sides.get(sides.size() - 1).intValue());
  }

  private DetectionSettings detection(Threshold threshold, boolean withKernel) throws IOException {
    FilterKernel kernel = FilterKernel.NONE;
    keys.name("FILTER_NAME");
    if (keys.yes("FILTER", true) && withKernel) {
      Optional<Text> text = named("FILTER_NAME", "default.conv");
      kernel = text.isPresent() ? FilterFile.read(text.get()) : FilterKernel.DEFAULT;
    }
    double beta = keys.number("CLEAN_PARAM", Range.between(0, 10), 1);
    return new DetectionSettings(
        threshold.level(),
        threshold.absolute(),
        (int) keys.number("DETECT_MINAREA", Range.counts(1_000_000), 5),
        kernel,
        false,
        (int) keys.number("DEBLEND_NTHRESH", Range.counts(1024), 32),
        keys.number("DEBLEND_MINCONT", Range.between(0, 1), 0.005),
        keys.yes("CLEAN", true) ? beta : 0,
        true);
  }

  private PhotometrySettings photometry(double radius) throws BadInputException {
    List<Double> kron = keys.numbers("PHOT_AUTOPARAMS", Range.NOT_NEGATIVE, 2, 2.5, 3.5);
    if (kron.get(0) == 0) {
      throw keys.wrong("PHOT_AUTOPARAMS", "a positive Kron factor");
    }
    return new PhotometrySettings(
        radius,
        PhotometrySettings.DEFAULT.subpixels(),
        PhotometrySettings.DEFAULT.kronReach(),
        kron.get(0),
        kron.get(1),
        keys.number("GAIN", Range.NOT_NEGATIVE, 0));
  }

  private MeasureSettings measures(
      List<Double> radii, double analysisRatio, double pixelScale, ColumnList columns)
      throws IOException {
    Range share = new Range(Double.MIN_VALUE, 1, false, "shares above 0 and up to 1");
    return new MeasureSettings(
        radii.subList(1, radii.size()),
        keys.numbers("PHOT_FLUXFRAC", share, MAX_VECTOR, 0.5),
        keys.number("MAG_ZEROPOINT", Range.between(-1000, 1000), 0),
        MeasureSettings.Masking.valueOf(keys.choice("MASK_TYPE", "CORRECT", "BLANK", "NONE")),
        analysisRatio,
        pixelScale,
        new MeasureSettings.HeaderKeys(
            keys.name("GAIN_KEY").orElse("GAIN"),
            keys.name("SATUR_KEY").orElse("SATURATE"),
            keys.number("SATUR_LEVEL", Range.ANY, 50_000)),
        adaptive(columns),
        localSky(),
        stars(columns));
  }

  /** Takes the image that the command line names for detection, if any. */
  private MapSettings maps(@Nullable CompanionName detectOn, ColumnList columns)
      throws BadInputException {
    NoiseKeys measured = new NoiseKeys(keys, false);
    NoiseKeys detected = new NoiseKeys(keys, true);
    Weights weights = measured.weights();
    if (weights == null && detected.weights() == null) {
      neutral.addAll(List.of("INTERP_TYPE", "INTERP_MAXXLAG", "INTERP_MAXYLAG"));
      if (!keys.names("WEIGHT_IMAGE").stream().allMatch("weight.fits"::equals)) {
        warnings.accept(
            "WEIGHT_IMAGE is not read, since WEIGHT_TYPE is " + measured.weightType() + ".");
      }
    } else if (keys.words("INTERP_TYPE").equals(List.of("NONE"))) {
      neutral.addAll(List.of("INTERP_TYPE", "INTERP_MAXXLAG", "INTERP_MAXYLAG"));
    }
    boolean apart =
        detectOn != null
            || !Objects.equals(weights, detected.weights())
            || measured.localNoise() != detected.localNoise();
    CompanionName psf = null;
    if (columns.fitsPsf() || (columns.has("CLASS_STAR") && seeing() == 0)) {
      List<String> names = keys.names("PSF_NAME");
      psf = new CompanionName(names.isEmpty() ? "default.psf" : names.get(names.size() - 1), "");
    }
    return new MapSettings(
        weights,
        null,
        CompanionName.parse(keys.name("FLAG_IMAGE").orElse("flag.fits")),
        MapSettings.FlagRule.valueOf(keys.choice("FLAG_TYPE", "OR", "AND", "MIN", "MAX", "MOST")),
        keys.yes("WEIGHT_GAIN", true),
        psf,
        apart
            ? new DetectionImage(
                detectOn, detected.weights(), detected.localNoise(), detected.fixedSky())
            : null);
  }

  private AdaptiveApertures adaptive(ColumnList columns) throws BadInputException {
    List<Double> least = keys.numbers("PHOT_AUTOAPERS", Range.NOT_NEGATIVE, 2, 0.0, 0.0);
    if (least.get(0) + least.get(1) == 0) {
      neutral.add("PHOT_AUTOAPERS");
    }
    List<Double> petro = List.of(2.0, 3.5);
    if (columns.hasPetrosian()) {
      petro = keys.numbers("PHOT_PETROPARAMS", Range.NOT_NEGATIVE, 2, 2.0, 3.5);
    }
    return new AdaptiveApertures(petro.get(0), petro.get(1), least.get(0) / 2, least.get(1) / 2);
  }

  private int localSky() throws BadInputException {
    int thickness = (int) keys.number("BACKPHOTO_THICK", Range.counts(MAX_SKY_THICKNESS), 24);
    if (keys.choice("BACKPHOTO_TYPE", "GLOBAL", "LOCAL").equals("LOCAL")) {
      return thickness;
    }
    neutral.addAll(List.of("BACKPHOTO_TYPE", "BACKPHOTO_THICK"));
    return 0;
  }

  private StarSettings stars(ColumnList columns) throws IOException {
    if (!columns.has("CLASS_STAR")) {
      return StarSettings.NONE;
    }
    Optional<Text> network = named("STARNNW_NAME", "default.nnw");
    return new StarSettings(seeing(), network.isEmpty() ? null : NetworkFile.read(network.get()));
  }

  private double seeing() throws BadInputException {
    return keys.number("SEEING_FWHM", Range.NOT_NEGATIVE, 1.2);
  }

  /**
   * The end of the name of the file whose cards go over a frame's header, if it is not the usual.
   */
  public Optional<String> headerSuffix() throws BadInputException {
    Optional<String> suffix = keys.name("HEADER_SUFFIX").filter(name -> !name.equals(".head"));
    if (suffix.isEmpty()) {
      neutral.add("HEADER_SUFFIX");
    }
    return suffix;
  }

  /** Empty if no parameter file is named, and there is no default.param. */
  public Optional<ColumnList> columns() throws IOException {
    Optional<Text> text = named("PARAMETERS_NAME", "default.param");
    return text.isEmpty() ? Optional.empty() : Optional.of(ColumnRequests.read(text.get()));
  }

  /** With the names as they were given. */
  public List<CheckImage> checkImages() throws BadInputException {
    List<String> types = keys.words("CHECKIMAGE_TYPE");
    List<String> names = keys.names("CHECKIMAGE_NAME");
    names = names.isEmpty() ? List.of("check.fits") : names;
    List<CheckImage> images = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      String type = types.get(i);
      if (type.matches("SEGMENTATION|BACKGROUND_RMS|-?BACKGROUND|-?OBJECTS")) {
        if (i >= names.size()) {
          throw keys.wrong("CHECKIMAGE_TYPE", "a CHECKIMAGE_NAME for each type, between commas");
        }
        CheckImage.Kind kind = CheckImage.Kind.valueOf(type.replace("-", "LESS_"));
        images.add(new CheckImage(kind, names.get(i), keys.isOnCommandLine("CHECKIMAGE_NAME")));
      } else if (!type.equals("NONE")) {
        idle.harmless("CHECKIMAGE_TYPE " + type);
      }
    }
    return images;
  }

  public String catalogueName() throws BadInputException {
    return keys.name("CATALOG_NAME").orElse("test.cat");
  }

  /**
   * The catalogue's format.
   *
   * @param typed whether the command line named the file, so that its extension comes first
   */
  public TableFormat format(String name, boolean typed) throws BadInputException {
    TableFormat byName = TableFormat.ofName(name).orElse(null);
    String type = String.join(",", keys.words("CATALOG_TYPE"));
    TableFormat byType =
        switch (type) {
          case "ASCII_HEAD" -> TableFormat.CAT;
          case "ASCII" -> TableFormat.ASCII;
          case "FITS_1.0" -> TableFormat.FITS;
          case "FITS_LDAC" -> TableFormat.LDAC;
          default -> null;
        };
    if (type.isEmpty()) {
      return byName == null ? TableFormat.CAT : byName;
    }
    boolean onlyOurs =
        byName == TableFormat.CSV || byName == TableFormat.PARQUET || byName == TableFormat.GEOJSON;
    if (byName == null || keys.isOnCommandLine("CATALOG_TYPE") || !(typed || onlyOurs)) {
      if (byType == null) {
        throw keys.wrong(
            "CATALOG_TYPE", "ASCII, ASCII_HEAD, FITS_1.0 or FITS_LDAC: no other is implemented");
      }
      return byType;
    }
    if (byType == null) {
      idle.harmless("CATALOG_TYPE " + type);
    } else if (byName == TableFormat.CAT
        && (byType == TableFormat.LDAC || byType == TableFormat.FITS)) {
      warnings.accept(
          name + " is written as text. Add -CATALOG_TYPE " + type + " to keep that type.");
    }
    boolean refines =
        (byName == TableFormat.FITS && byType == TableFormat.LDAC)
            || (byName == TableFormat.CAT && byType == TableFormat.ASCII);
    return refines && byType != null ? byType : byName;
  }

  /** Whether the configuration names a flag image other than the usual stand-in. */
  public boolean namesFlagImage() throws BadInputException {
    return !keys.name("FLAG_IMAGE").orElse("flag.fits").equals("flag.fits");
  }

  /** Where else to look for a file that the configuration names. */
  public Optional<String> besideConfiguration(String name) {
    return file == null || name.startsWith("/") ? Optional.empty() : Optional.of(file.beside(name));
  }

  /** Warns of all that has had no effect, and returns the keys that have. */
  public Map<String, String> finish(ColumnList columns) throws BadInputException {
    Map<String, String> effective = new TreeMap<>(keys.used());
    List<String> elsewhere = List.of("CATALOG_NAME", "CATALOG_TYPE", "PARAMETERS_NAME");
    elsewhere.forEach(keys::names);
    effective.keySet().removeAll(elsewhere);
    effective.remove("FILTER_NAME");
    effective.keySet().removeAll(neutral);
    if (file != null && keys.fileHasOnlyBareWords()) {
      throw new BadInputException(
          file.name(), "it holds none of SExtractor's keys", "Check that it is the right file.");
    }
    idle.warn(keys, columns.missing().stream().anyMatch(name -> name.endsWith("_ASSOC")), warnings);
    return effective;
  }

  /** From the working folder, as in SExtractor, or else from the configuration's own. */
  private Optional<Text> named(String key, String otherwise) throws IOException {
    String name = keys.name(key).orElse(otherwise);
    Optional<Text> text = files.find(name);
    Optional<String> beside = besideConfiguration(name);
    if (text.isEmpty() && beside.isPresent()) {
      text = files.find(beside.get());
    }
    if (text.isEmpty() && keys.has(key)) {
      throw new BadInputException(
          name,
          key + " names it, but there is no such file",
          "Put it in the working folder or beside the configuration.");
    }
    return text;
  }
}
