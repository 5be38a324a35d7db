package io.skytile.solvers.internal.scdl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.CardList;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.fits.FitsFile;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.ops.Doubles;
import io.skytile.solvers.internal.scdl.samples.Kind;
import io.skytile.solvers.internal.scdl.samples.Origin;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A model as FITS. The format is public: see docs/scdl.md. */
final class ModelFile {
  private static final int VERSION = 1;
  private static final int CARD_BYTES = 80;
  private static final int MOST_CARDS = 10_000;
  private static final long MOST_ELEMENTS = 1 << 27;

  private final String name;
  private final FitsFile file;

  private ModelFile(String name, FitsFile file) {
    this.name = name;
    this.file = file;
  }

  static byte[] write(Model model, String command) {
    Origin origin = model.origin();
    CardList primary =
        new CardList()
            .literal("SIMPLE", "T")
            .integer("BITPIX", 8)
            .integer("NAXIS", 0)
            .literal("EXTEND", "T")
            .integer("SCDLVER", VERSION)
            .string("METHOD", model.method().word())
            .literal("UNIT", Double.toString(model.unit()))
            .literal("LAMBDA", Double.toString(model.lambda()));
    if (origin.kind() != null) {
      primary.string("KIND", origin.kind().word());
    }
    if (origin.bandStep() > 0) {
      primary.integer("BANDSTEP", origin.bandStep());
    }
    if (!command.isEmpty()) {
      primary.addAll(FitsMetadata.toCards(Metadata.NONE.withHistory(command)));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(primary.end());
    append(out, "DLOW", model.low(), List.of());
    append(out, "DHIGH", model.high(), List.of());
    append(out, "ERRORS", model.errors(), List.of());
    if (model.affine() != null) {
      append(out, "AFFINE", model.affine(), List.of());
    }
    double[] wavelengths = origin.wavelengths();
    if (wavelengths.length > 0) {
      List<String> unit = FitsMetadata.toCards(Metadata.NONE.withUnit(origin.wavelengthUnit()));
      append(out, "WAVELEN", DoubleMatrix.of(wavelengths, 1, wavelengths.length), unit);
    }
    return out.toByteArray();
  }

  /** The source stays open. */
  static Model read(ByteSource source) throws IOException {
    Cards header = primaryHeader(source);
    long version =
        header
            .integer("SCDLVER")
            .orElseThrow(() -> refusal(source.name(), "it is not a model, as it has no SCDLVER"));
    if (version != VERSION) {
      throw new BadInputException(
          source.name(),
          "it is a model of version " + version + ", and this skytile reads " + VERSION,
          "Use the skytile that wrote it, or train the model again.");
    }
    return new ModelFile(source.name(), FitsFile.open(source)).model(header);
  }

  private Model model(Cards header) throws IOException {
    String method = header.text("METHOD").orElse("").toLowerCase(Locale.ROOT);
    boolean corrected = method.equals(Method.CORRECTED.word());
    require(corrected || method.equals(Method.PUBLISHED.word()), "METHOD");
    double unit = header.number("UNIT").orElse(0);
    require(unit > 0 && Double.isFinite(unit), "UNIT");
    double lambda = header.number("LAMBDA").orElse(-1);
    require(lambda >= 0 && Double.isFinite(lambda), "LAMBDA");
    DoubleMatrix low = matrix("DLOW");
    DoubleMatrix high = matrix("DHIGH");
    require(high.rows() == low.rows(), "DHIGH");
    DoubleMatrix affine = corrected ? matrix("AFFINE") : null;
    require(
        affine == null
            || (affine.rows() == low.columns() + 1 && affine.columns() == high.columns()),
        "AFFINE");
    DoubleMatrix errors = image("ERRORS").isPresent() ? matrix("ERRORS") : DoubleMatrix.zeros(0, 2);

    Optional<String> word = header.text("KIND");
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(k -> k.word().equalsIgnoreCase(word.orElse("")))
            .findFirst()
            .orElse(null);
    require(word.isEmpty() || kind != null, "KIND");
    long step = header.integer("BANDSTEP").orElse(0);
    require(
        step == 0 || (step > 0 && (high.columns() - 1) / step + 1 == low.columns()), "BANDSTEP");
    Optional<ImageInfo> listed = image("WAVELEN");
    double[] wavelengths = listed.isPresent() ? matrix("WAVELEN").data() : new double[0];
    require(listed.isEmpty() || wavelengths.length == high.columns(), "WAVELEN");
    Origin origin =
        new Origin(
            kind, (int) step, wavelengths, listed.map(image -> image.metadata().unit()).orElse(""));
    Model model = new Model(unit, lambda, origin, low, high, affine, errors);
    require(kind != Kind.PATCH || model.patchSide() > 0, "KIND");
    return model;
  }

  private Optional<ImageInfo> image(String extension) {
    return file.images().stream()
        .filter(image -> image.name().equalsIgnoreCase(extension))
        .findFirst();
  }

  private DoubleMatrix matrix(String extension) throws IOException {
    ImageInfo image = image(extension).orElseThrow(() -> misfit(extension));
    require(image.bands() == 1 && image.bounds().area() <= MOST_ELEMENTS, extension);
    DoubleMatrix matrix = DoubleMatrix.zeros(image.height(), image.width());
    double[] values = matrix.data();
    new Doubles().read(file.reader(image), image.bounds(), 0, values, 0);
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw refusal(name, "its " + extension + " holds a value that is not finite");
    }
    return matrix;
  }

  private void require(boolean sound, String part) throws BadInputException {
    if (!sound) {
      throw misfit(part);
    }
  }

  private BadInputException misfit(String part) {
    return refusal(name, "its " + part + " is missing or does not fit the rest");
  }

  /** A header without pixels is not among a file's images. */
  private static Cards primaryHeader(ByteSource source) throws IOException {
    List<String> cards = new ArrayList<>();
    byte[] card = new byte[CARD_BYTES];
    while (cards.size() < MOST_CARDS && (cards.size() + 1L) * CARD_BYTES <= source.length()) {
      source.read((long) cards.size() * CARD_BYTES, card, 0, CARD_BYTES);
      String text = new String(card, US_ASCII);
      if (text.strip().equals("END") || (cards.isEmpty() && !text.startsWith("SIMPLE"))) {
        break;
      }
      cards.add(text);
    }
    return Cards.of(cards);
  }

  private static BadInputException refusal(String name, String reason) {
    return new BadInputException(name, reason, "Give a file that scdl train wrote.");
  }

  private static void append(
      ByteArrayOutputStream out, String extension, DoubleMatrix matrix, List<String> cards) {
    out.writeBytes(
        new CardList()
            .string("XTENSION", "IMAGE")
            .integer("BITPIX", -64)
            .integer("NAXIS", 2)
            .integer("NAXIS1", matrix.columns())
            .integer("NAXIS2", matrix.rows())
            .integer("PCOUNT", 0)
            .integer("GCOUNT", 1)
            .string("EXTNAME", extension)
            .addAll(cards)
            .end());
    double[] values = matrix.copy().data();
    int length = Double.BYTES * values.length;
    ByteBuffer data = ByteBuffer.allocate(length + CardList.padding(length));
    data.asDoubleBuffer().put(values);
    out.writeBytes(data.array());
  }
}
