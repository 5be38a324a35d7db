package io.skytile.formats.internal.fits;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The header of one HDU.
 *
 * @param lines the cards before END
 * @param dataStart where the HDU's data begin in the file
 */
record Header(String file, int index, List<String> lines, Cards cards, long dataStart) {
  static final int CARD_BYTES = 80;
  static final int BLOCK_BYTES = 2880;
  static final int MAX_CARDS = 200_000;
  static final int MAX_AXES = 999;

  static final String COPY_AGAIN = "Copy it from its source again.";

  private static final int FIRST_READ_BYTES = 3 * BLOCK_BYTES;

  static Header read(ByteSource source, int index, long start) throws IOException {
    long left = (source.length() - start) / CARD_BYTES * CARD_BYTES;
    int limit = (int) Math.min(left, (MAX_CARDS + 1L) * CARD_BYTES);
    byte[] bytes = new byte[0];
    for (int at = 0; at < limit; at += CARD_BYTES) {
      if (at == bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.min(limit, Math.max(FIRST_READ_BYTES, 2 * at)));
        source.read(start + at, bytes, at, bytes.length - at);
      }
      if (isEnd(bytes, at)) {
        List<String> lines = split(bytes, at);
        long dataStart = start + padded(at + CARD_BYTES);
        return new Header(source.name(), index, lines, Cards.of(lines), dataStart);
      }
    }
    String reason =
        limit < left
            ? "the header of HDU "
                + index
                + " has no END within the limit of "
                + MAX_CARDS
                + " cards"
            : "it is truncated: the header of HDU " + index + " has no END card";
    throw new BadInputException(source.name(), reason, COPY_AGAIN);
  }

  private static boolean isEnd(byte[] bytes, int at) {
    if (bytes[at] != 'E' || bytes[at + 1] != 'N' || bytes[at + 2] != 'D') {
      return false;
    }
    for (int i = at + 3; i <= at + 8; i++) {
      if ((bytes[i] & 0xff) > ' ') {
        return false;
      }
    }
    return true;
  }

  private static List<String> split(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      // Real headers hold line breaks, tabs and NULs, which the standard forbids.
      if ((bytes[i] & 0xff) < ' ') {
        bytes[i] = ' ';
      }
    }
    List<String> lines = new ArrayList<>(length / CARD_BYTES);
    for (int at = 0; at < length; at += CARD_BYTES) {
      lines.add(new String(bytes, at, CARD_BYTES, StandardCharsets.ISO_8859_1));
    }
    return lines;
  }

  /** Rounds up to whole blocks. */
  static long padded(long bytes) {
    return (bytes + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES;
  }

  /** A mandatory whole number from {@code min} to {@code max}. */
  long integer(String key, long min, long max) throws BadInputException {
    String text = cards.text(key).orElseThrow(() -> corrupt("has no " + key));
    long value = cards.integer(key).orElse(min - 1);
    if (value < min || value > max) {
      throw corrupt(
          "has %s = %s, which is not a whole number within the limits %d to %d"
              .formatted(key, text, min, max));
    }
    return value;
  }

  /** An optional whole number from {@code min} to {@code max}. */
  long integer(String key, long min, long max, long fallback) throws BadInputException {
    return cards.text(key).isPresent() ? integer(key, min, max) : fallback;
  }

  /** An optional number. A value that is no number is refused, since pixels depend on it. */
  double number(String key, double fallback) throws BadInputException {
    String text = cards.text(key).orElse("");
    if (text.isEmpty()) {
      return fallback;
    }
    return cards
        .number(key)
        .orElseThrow(() -> corrupt("has " + key + " = " + text + ", which is not a number"));
  }

  /** The value of BITPIX or ZBITPIX. */
  int bitpix(String key) throws BadInputException {
    int bitpix = (int) integer(key, -64, 64);
    return switch (bitpix) {
      case 8, 16, 32, 64, -32, -64 -> bitpix;
      default -> throw corrupt("has " + key + " = " + bitpix + ", which FITS does not define");
    };
  }

  /** The lengths of the axes that NAXIS or ZNAXIS counts. */
  long[] axes(String key) throws BadInputException {
    long[] axes = new long[(int) integer(key, 0, MAX_AXES)];
    for (int axis = 0; axis < axes.length; axis++) {
      axes[axis] = integer(key + (axis + 1), 0, Long.MAX_VALUE);
    }
    return axes;
  }

  /** The size of the data, heap included, without padding. */
  long dataBytes() throws BadInputException {
    int sampleBytes = Math.abs(bitpix("BITPIX")) / 8;
    long[] axes = axes("NAXIS");
    if (axes.length == 0) {
      return 0;
    }
    // Random groups, from radio interferometers, mark themselves with an empty first axis.
    boolean groups = index == 0 && axes[0] == 0 && cards.isTrue("GROUPS");
    try {
      long samples = 1;
      for (int axis = groups ? 1 : 0; axis < axes.length; axis++) {
        samples = Math.multiplyExact(samples, axes[axis]);
      }
      if (index > 0 || groups) {
        samples = Math.addExact(samples, integer("PCOUNT", 0, Long.MAX_VALUE, 0));
        samples = Math.multiplyExact(samples, Math.max(1, integer("GCOUNT", 0, Long.MAX_VALUE, 1)));
      }
      // The factor of two leaves room to add offsets and padding.
      return Math.multiplyExact(samples, 2L * sampleBytes) / 2;
    } catch (ArithmeticException overflow) {
      throw corrupt("declares more data than the limit of 2^62 bytes");
    }
  }

  /** A flaw of this header, given as a predicate such as "has no BITPIX". */
  BadInputException corrupt(String flaw) {
    return new BadInputException(
        file, "HDU " + index + " " + flaw, "Mend the header, or copy the file again.");
  }

  BadInputException unsupported(String feature) {
    return new BadInputException(
        file,
        "HDU " + index + " uses " + feature + ", which is not supported",
        "Decompress it with the program that wrote it.");
  }
}
