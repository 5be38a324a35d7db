package io.skytile.formats.internal.envi;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.Interleave;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.TextFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an ENVI header, and the layout that they declare.
 *
 * @param fields names in lower case with single spaces; values without their braces
 */
record EnviHeader(String file, Map<String, String> fields) {
  static final int MAX_BYTES = 16 << 20;

  private static final int MAX_NUMBER_LENGTH = 400;
  private static final int MAX_QUOTED_LENGTH = 40;
  private static final String IGNORE_VALUE = "data ignore value";

  static final Map<SampleType, Integer> DATA_TYPES =
      Map.ofEntries(
          Map.entry(SampleType.UINT8, 1),
          Map.entry(SampleType.INT16, 2),
          Map.entry(SampleType.INT32, 3),
          Map.entry(SampleType.FLOAT32, 4),
          Map.entry(SampleType.FLOAT64, 5),
          Map.entry(SampleType.COMPLEX_FLOAT32, 6),
          Map.entry(SampleType.COMPLEX_FLOAT64, 9),
          Map.entry(SampleType.UINT16, 12),
          Map.entry(SampleType.UINT32, 13),
          Map.entry(SampleType.INT64, 14),
          Map.entry(SampleType.UINT64, 15));

  static EnviHeader read(ByteSource source) throws IOException {
    EnviHeader header = new EnviHeader(source.name(), new LinkedHashMap<>());
    Iterator<String> lines =
        TextFiles.read(source, MAX_BYTES)
            .replace('\u00a0', ' ')
            .lines()
            .filter(line -> !line.isBlank() && !line.strip().startsWith(";"))
            .dropWhile(line -> line.strip().startsWith("#"))
            .iterator();
    if (!lines.hasNext()) {
      throw header.flaw("it is empty");
    }
    if (!lines.next().strip().regionMatches(true, 0, "ENVI", 0, 4)) {
      throw new BadInputException(
          source.name(),
          "it is not an ENVI header, which starts with the word ENVI",
          "Convert the image with gdal_translate -of ENVI.");
    }
    while (lines.hasNext()) {
      header.addField(lines.next(), lines);
    }
    return header;
  }

  private void addField(String line, Iterator<String> following) throws BadInputException {
    int equals = line.indexOf('=');
    if (equals < 0 || line.strip().startsWith("#")) {
      return;
    }
    String name =
        line.substring(0, equals).strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
    String value = line.substring(equals + 1).strip();
    if (value.startsWith("{")) {
      StringBuilder list = new StringBuilder(value);
      for (String last = value; last.indexOf('}') < 0; list.append('\n').append(last)) {
        if (!following.hasNext()) {
          throw flaw("the value of \"" + shorten(name) + "\" has no closing brace");
        }
        last = following.next();
      }
      value = list.substring(1, list.lastIndexOf("}")).strip();
    }
    fields.put(name, value);
  }

  /** A single value in lower case, without quotes or a comment after it. */
  Optional<String> word(String name) {
    String value = fields.getOrDefault(name, fields.getOrDefault(name.replace(' ', '_'), ""));
    String word = value.split("[;#]", 2)[0].replace('"', ' ').replace('\'', ' ').strip();
    return word.isEmpty() ? Optional.empty() : Optional.of(word.toLowerCase(Locale.ROOT));
  }

  /** The image as it is stored: without gains, offsets and metadata. */
  ImageInfo describe(String dataFile) throws BadInputException {
    long width = integer("samples", 1);
    long height = integer("lines", 1);
    long bands = integer("bands", 1);
    ImageInfo.requireWithinLimits(file, width, height, bands);
    for (String name : new String[] {"major frame offsets", "minor frame offsets"}) {
      if (word(name).orElse("").chars().anyMatch(digit -> digit >= '1' && digit <= '9')) {
        throw unsupported("\"" + name + "\"");
      }
    }
    SampleType type = type();
    Encoding encoding = new Encoding(type, 1, 0, nodata(type));
    return ImageInfo.only(
        dataFile, (int) width, (int) height, (int) bands, encoding, Metadata.NONE);
  }

  long offset() throws BadInputException {
    return word("header offset").isPresent() ? integer("header offset", 0) : 0;
  }

  Interleave interleave() throws BadInputException {
    String word = word("interleave").orElse("bsq");
    return switch (word) {
      case "bsq" -> Interleave.BSQ;
      case "bil" -> Interleave.BIL;
      case "bip" -> Interleave.BIP;
      default -> throw wrongValue("interleave", "bsq, bil or bip");
    };
  }

  /** Empty if the header does not say. */
  Optional<ByteOrder> order() throws BadInputException {
    if (word("byte order").isEmpty()) {
      return Optional.empty();
    }
    long order = integer("byte order", 0);
    if (order > 1) {
      throw wrongValue("byte order", "0 or 1");
    }
    return Optional.of(order == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
  }

  private SampleType type() throws BadInputException {
    long code = integer("data type", 0);
    return DATA_TYPES.keySet().stream()
        .filter(type -> DATA_TYPES.getOrDefault(type, 0) == code)
        .findAny()
        .orElseThrow(() -> unsupported("data type " + code));
  }

  /** Null also where no sample of this type can take the value. */
  private @Nullable Number nodata(SampleType type) throws BadInputException {
    String word = word(IGNORE_VALUE).orElse("none");
    if (word.equals("none") || word.equals("null")) {
      return null;
    }
    if (word.matches("[+-]?(nan|inf|infinity)")) {
      double infinity = word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      return type.isInteger() ? null : Double.valueOf(word.endsWith("nan") ? Double.NaN : infinity);
    }
    BigDecimal value = decimal(word).orElseThrow(() -> wrongValue(IGNORE_VALUE, "a number"));
    if (!type.isInteger()) {
      return value.doubleValue();
    }
    boolean signed = type.name().startsWith("INT");
    return whole(value)
        .filter(whole -> signed || whole.signum() >= 0)
        .filter(whole -> whole.bitLength() <= 8 * type.bytes() - (signed ? 1 : 0))
        .map(BigInteger::longValue)
        .orElse(null);
  }

  private long integer(String name, long min) throws BadInputException {
    String word = word(name).orElseThrow(() -> flaw("it has no \"" + name + "\""));
    return decimal(word)
        .flatMap(EnviHeader::whole)
        .filter(whole -> whole.bitLength() < 63 && whole.longValue() >= min)
        .orElseThrow(() -> wrongValue(name, "a whole number from " + min + " to the limit of 2^62"))
        .longValue();
  }

  private static Optional<BigDecimal> decimal(String word) {
    try {
      return word.length() > MAX_NUMBER_LENGTH
          ? Optional.empty()
          : Optional.of(new BigDecimal(word.replace('\u2212', '-')));
    } catch (NumberFormatException notNumeric) {
      return Optional.empty();
    }
  }

  private static Optional<BigInteger> whole(BigDecimal value) {
    if (value.signum() == 0) {
      return Optional.of(BigInteger.ZERO);
    }
    // Checked first, since 1e999999999 would take minutes to expand.
    double size = Math.abs(value.doubleValue());
    return size >= 1 && size < 1e20 && value.stripTrailingZeros().scale() <= 0
        ? Optional.of(value.toBigInteger())
        : Optional.empty();
  }

  private BadInputException wrongValue(String name, String expected) {
    return flaw("\"%s\" is %s, not %s".formatted(name, shorten(word(name).orElse("")), expected));
  }

  private static String shorten(String text) {
    String start = text.substring(0, Math.min(text.length(), MAX_QUOTED_LENGTH));
    return start.replaceAll("\\p{Cntrl}|\\R", " ");
  }

  private BadInputException flaw(String reason) {
    return new BadInputException(file, reason, "Mend the header, or copy it again.");
  }

  private BadInputException unsupported(String feature) {
    return new BadInputException(
        file, feature + " is not supported", "Save the image again as plain ENVI or GeoTIFF.");
  }
}
