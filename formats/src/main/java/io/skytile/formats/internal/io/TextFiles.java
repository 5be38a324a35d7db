package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Reads text as any editor may have saved it: UTF-8, UTF-16, UTF-32 or Latin-1. */
public final class TextFiles {
  /** Room for a list of five million paths. */
  private static final int MAX_BYTES = 512 << 20;

  private static final int SNIFFED_BYTES = 512;

  private TextFiles() {}

  /** The lines, blank ones included, without their LF, CRLF or CR. */
  public static List<String> readLines(Path path, Configuration conf) throws IOException {
    return read(path, conf).lines().toList();
  }

  /** The whole text, without a byte-order mark. */
  public static String read(Path path, Configuration conf) throws IOException {
    try (ByteSource source = ByteSources.open(path, conf)) {
      return read(source, MAX_BYTES);
    }
  }

  /** The whole text of a source, which is refused if it is longer than {@code maxBytes}. */
  public static String read(ByteSource source, int maxBytes) throws IOException {
    if (source.length() > maxBytes) {
      throw new BadInputException(
          source.name(),
          "it has %d bytes, and the limit for this kind of text is %d"
              .formatted(source.length(), maxBytes),
          "Check that it is the right file.");
    }
    byte[] bytes = new byte[(int) source.length()];
    source.read(0, bytes, 0, bytes.length);
    String text = decode(bytes);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(
          source.name(), "it is not text", "Check that it is the right file.");
    }
    return text;
  }

  /** Decodes text of unknown encoding. Drops a byte-order mark, and NUL padding at the end. */
  public static String decode(byte[] bytes) {
    String text = decodeAll(bytes);
    int start = text.startsWith("\ufeff") ? 1 : 0;
    int end = text.length();
    while (end > start && text.charAt(end - 1) == '\0') {
      end--;
    }
    return text.substring(start, end);
  }

  private static String decodeAll(byte[] bytes) {
    if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
      return new String(bytes, Charset.forName("UTF-32"));
    }
    if (startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff)) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    if (hasZerosInEveryOther(bytes, 1)) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    if (hasZerosInEveryOther(bytes, 0)) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      int start = startsWith(bytes, 0xef, 0xbb, 0xbf) ? 3 : 0;
      // Latin-1, with the quotes and dashes that Windows puts in place of its control codes.
      return new String(bytes, start, bytes.length - start, Charset.forName("windows-1252"));
    }
  }

  /** UTF-16 without a mark shows in the high bytes of its ASCII characters. */
  private static boolean hasZerosInEveryOther(byte[] bytes, int parity) {
    int pairs = Math.min(bytes.length, SNIFFED_BYTES) / 2;
    int ascii = 0;
    for (int pair = 0; pair < pairs; pair++) {
      if (bytes[2 * pair + parity] == 0 && bytes[2 * pair + 1 - parity] != 0) {
        ascii++;
      }
    }
    return ascii > pairs / 4;
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) mark[i]) {
        return false;
      }
    }
    return true;
  }
}
