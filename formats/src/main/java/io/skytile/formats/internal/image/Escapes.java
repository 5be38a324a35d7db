package io.skytile.formats.internal.image;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Percent-encoding, which lets any text pass through a header that allows few characters. */
public final class Escapes {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Escapes() {}

  /** Printable ASCII without any of {@code reserved}, and without a blank at either end. */
  public static String escape(String text, String reserved) {
    String escaped = printable(text, "%" + reserved);
    escaped = escaped.startsWith(" ") ? "%20" + escaped.substring(1) : escaped;
    return escaped.endsWith(" ") ? escaped.substring(0, escaped.length() - 1) + "%20" : escaped;
  }

  /** Undoes {@link #escape}. A percent sign that starts no escape stands for itself. */
  public static String unescape(String escaped) {
    byte[] bytes = escaped.getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] == '%'
          && i + 2 < bytes.length
          && HexFormat.isHexDigit(bytes[i + 1])
          && HexFormat.isHexDigit(bytes[i + 2])) {
        text.write(16 * HexFormat.fromHexDigit(bytes[++i]) + HexFormat.fromHexDigit(bytes[++i]));
      } else {
        text.write(bytes[i]);
      }
    }
    return text.toString(StandardCharsets.UTF_8);
  }

  /** For people to read: only what is not printable ASCII is escaped. */
  public static String ascii(String text) {
    return escape(text, "").replace("%25", "%");
  }

  /**
   * Escapes what is not printable ASCII, and {@code reserved}; a percent sign only if it is that.
   */
  public static String printable(String text, String reserved) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
      if (b < ' ' || b > '~' || reserved.indexOf(b) >= 0) {
        escaped.append('%').append(HEX.toHexDigits(b));
      } else {
        escaped.append((char) b);
      }
    }
    return escaped.toString();
  }
}
