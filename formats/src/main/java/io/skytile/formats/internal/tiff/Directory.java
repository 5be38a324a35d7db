package io.skytile.formats.internal.tiff;

import com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet;
import com.github.jaiimageio.plugins.tiff.GeoTIFFTagSet;
import com.github.jaiimageio.plugins.tiff.TIFFTag;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/** One IFD. Values are read when asked for, so a broken tag that is not needed does no harm. */
final class Directory {
  static final int TYPE_LONG8 = 16;

  /** By field type; 0 for types that TIFF does not define. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private record Entry(int type, long count, long position) {
    int size() {
      return TYPE_BYTES[type];
    }
  }

  private final HeaderBytes file;
  private final Map<Integer, Entry> entries = new HashMap<>();
  private final long next;
  private long end;
  private long bytesRead;

  Directory(HeaderBytes file, long position) throws IOException {
    this.file = file;
    int word = file.wordBytes();
    int countBytes = word == Long.BYTES ? Long.BYTES : Short.BYTES;
    long claimed = HeaderBytes.unsigned(file.read(position, countBytes, "an IFD"), countBytes);
    int count = Limits.TAGS.check(file.source(), claimed);
    long start = position + countBytes;
    ByteBuffer table = file.read(start, count * (4 + 2 * word), "an IFD");
    long link = start + table.capacity();
    this.end = link + word;
    for (int i = 0; i < count; i++) {
      int tag = Short.toUnsignedInt(table.getShort());
      int type = Short.toUnsignedInt(table.getShort());
      long values = HeaderBytes.unsigned(table, word);
      long inline = start + table.position();
      long pointer = HeaderBytes.unsigned(table, word);
      if (type < TYPE_BYTES.length && TYPE_BYTES[type] > 0 && values > 0) {
        long bytes = Math.min(values, Long.MAX_VALUE / Long.BYTES) * TYPE_BYTES[type];
        Entry entry = new Entry(type, values, bytes <= word ? inline : pointer);
        entries.putIfAbsent(tag, entry);
        if (file.holds(entry.position, bytes)) {
          end = Math.max(end, entry.position + bytes);
        }
      }
    }
    this.next =
        file.holds(link, word) ? HeaderBytes.unsigned(file.read(link, word, "an IFD"), word) : 0;
  }

  static int typeBytes(int type) {
    return TYPE_BYTES[type];
  }

  HeaderBytes file() {
    return file;
  }

  /** Where the next IFD starts, or 0. */
  long next() {
    return next;
  }

  /** The first byte past this IFD and its values. */
  long end() {
    return end;
  }

  boolean has(int tag) {
    return entries.containsKey(tag);
  }

  long count(int tag) {
    Entry entry = entries.get(tag);
    return entry == null ? 0 : entry.count;
  }

  /** A tag's first value, as an unsigned integer. */
  long number(int tag, long absent) throws IOException {
    return has(tag) ? numbers(tag, 0, 1)[0] : absent;
  }

  long required(int tag) throws IOException {
    return numbers(tag, 0, 1)[0];
  }

  /** All values, as unsigned integers; none if the tag is absent. */
  long[] numbers(int tag) throws IOException {
    return has(tag) ? numbers(tag, 0, charge(tag, Long.BYTES)) : new long[0];
  }

  /** Some values of a tag that must have them. */
  long[] numbers(int tag, long first, int count) throws IOException {
    Entry entry = entry(tag);
    if (entry.count - first < count) {
      throw TiffFaults.damaged(file.source(), name(tag) + " has too few values: " + entry.count);
    }
    ByteBuffer bytes = read(tag, first, count);
    long[] numbers = new long[count];
    for (int i = 0; i < count; i++) {
      numbers[i] =
          isReal(entry) ? (long) real(bytes, entry) : HeaderBytes.unsigned(bytes, entry.size());
    }
    return numbers;
  }

  double[] doubles(int tag) throws IOException {
    if (!has(tag)) {
      return new double[0];
    }
    Entry entry = entry(tag);
    double[] numbers = new double[charge(tag, Double.BYTES)];
    ByteBuffer bytes = read(tag, 0, numbers.length);
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = isReal(entry) ? real(bytes, entry) : HeaderBytes.unsigned(bytes, entry.size());
    }
    return numbers;
  }

  byte[] bytes(int tag) throws IOException {
    return has(tag) ? read(tag, 0, charge(tag, entry(tag).size())).array() : new byte[0];
  }

  /** A tag's first string; empty if it is absent. */
  String text(int tag) throws IOException {
    byte[] bytes = bytes(tag);
    int length = 0;
    while (length < bytes.length && bytes[length] != 0) {
      length++;
    }
    return decode(bytes, 0, length);
  }

  /** TIFF asks for ASCII; writers use UTF-8 or Latin-1. */
  static String decode(byte[] bytes, int offset, int length) {
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, offset, length))
          .toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, offset, length, StandardCharsets.ISO_8859_1);
    }
  }

  /** Counts a whole tag against the limit on headers, and returns its number of values. */
  private int charge(int tag, int bytesEach) throws IOException {
    Entry entry = entry(tag);
    Limits.HEADER_BYTES.check(file.source(), entry.count);
    bytesRead += Limits.HEADER_BYTES.check(file.source(), entry.count * bytesEach);
    Limits.HEADER_BYTES.check(file.source(), bytesRead);
    if (!file.holds(entry.position, entry.count * entry.size())) {
      throw cutOff(tag);
    }
    return (int) entry.count;
  }

  private ByteBuffer read(int tag, long first, int count) throws IOException {
    Entry entry = entry(tag);
    if (!file.holds(entry.position, (first + count) * entry.size())) {
      throw cutOff(tag);
    }
    return file.read(entry.position + first * entry.size(), count * entry.size(), "a tag");
  }

  private IOException cutOff(int tag) {
    return TiffFaults.damaged(
        file.source(),
        "the file ends at byte " + file.length() + ", before the end of " + name(tag));
  }

  private Entry entry(int tag) throws IOException {
    Entry entry = entries.get(tag);
    if (entry == null) {
      throw TiffFaults.damaged(file.source(), name(tag) + " is missing");
    }
    return entry;
  }

  private static boolean isReal(Entry entry) {
    return entry.type == TIFFTag.TIFF_RATIONAL
        || (entry.type >= TIFFTag.TIFF_SRATIONAL && entry.type <= TIFFTag.TIFF_DOUBLE);
  }

  private static double real(ByteBuffer bytes, Entry entry) {
    return switch (entry.type) {
      case TIFFTag.TIFF_FLOAT -> bytes.getFloat();
      case TIFFTag.TIFF_DOUBLE -> bytes.getDouble();
      case TIFFTag.TIFF_SRATIONAL -> (double) bytes.getInt() / bytes.getInt();
      default -> (double) HeaderBytes.unsigned(bytes, 4) / HeaderBytes.unsigned(bytes, 4);
    };
  }

  private static String name(int tag) {
    TIFFTag known = BaselineTIFFTagSet.getInstance().getTag(tag);
    if (known == null) {
      known = GeoTIFFTagSet.getInstance().getTag(tag);
    }
    return "tag " + tag + (known == null ? "" : " (" + known.getName() + ")");
  }
}
