package io.skytile.formats.internal.table;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Prints finite numbers without allocating; a Formatter would take longer than the extraction. */
final class Decimals {
  private static final int SIGNIFICANT = 8;
  private static final double MAX_DIGITS = 1e18;
  private static final double LEAST_PLAIN = 1e-4;
  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12
  };

  private Decimals() {}

  /** With up to 12 decimals; with an exponent if the number is too large for that. */
  static void fixed(double value, int decimals, ByteBuffer target) {
    double scaled = Math.abs(value) * POWERS[decimals];
    if (scaled >= MAX_DIGITS) {
      significant(value, target);
      return;
    }
    long digits = (long) (scaled + 0.5);
    byte[] out = target.array();
    int start = target.position();
    if (value < 0 && digits > 0) {
      out[start++] = '-';
    }
    int count = decimals + 1;
    for (long limit = (long) POWERS[decimals] * 10; digits >= limit; limit *= 10) {
      count++;
    }
    int end = start + count + (decimals > 0 ? 1 : 0);
    int point = decimals > 0 ? end - decimals - 1 : -1;
    for (int at = end - 1; at >= start; at--) {
      if (at == point) {
        out[at] = '.';
      } else {
        long rest = digits / 10;
        out[at] = (byte) ('0' + digits - 10 * rest);
        digits = rest;
      }
    }
    target.position(end);
  }

  /** With the digits that give the same double again. */
  static void exact(double value, ByteBuffer target) {
    if (value == (int) value) {
      fixed(value, 0, target);
    } else {
      BigDecimal digits = BigDecimal.valueOf(value).stripTrailingZeros();
      boolean plain = Math.abs(value) >= LEAST_PLAIN && Math.abs(value) < MAX_DIGITS;
      String text = plain ? digits.toPlainString() : digits.toString();
      target.put(text.getBytes(StandardCharsets.US_ASCII));
    }
  }

  /** With eight significant digits. */
  static void significant(double value, ByteBuffer target) {
    double magnitude = Math.abs(value);
    if (magnitude == 0) {
      fixed(0, 0, target);
    } else if (magnitude >= LEAST_PLAIN && magnitude < POWERS[SIGNIFICANT]) {
      int decimals = 0;
      while (magnitude * POWERS[decimals] < POWERS[SIGNIFICANT - 1]) {
        decimals++;
      }
      fixed(value, decimals, target);
    } else {
      int exponent = Math.max(-300, (int) Math.floor(StrictMath.log10(magnitude)));
      fixed(value / StrictMath.pow(10, exponent), SIGNIFICANT - 1, target);
      target.put((byte) 'e');
      fixed(exponent, 0, target);
    }
  }
}
