package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A file's structure, read through one page: its many small pieces usually lie together. */
final class HeaderBytes {
  static final int CLASSIC = 42;
  static final int BIG = 43;

  private static final int PAGE_BYTES = 4096;

  private final ByteSource source;
  private final long length;
  private final ByteOrder order;
  private final int wordBytes;
  private byte[] page = new byte[0];
  private long pageStart;

  HeaderBytes(ByteSource source) throws IOException {
    this.source = source;
    this.length = source.length();
    byte[] head = bytes(0, 4, "the TIFF header");
    if (!isTiff(head)) {
      throw TiffFaults.damaged(source, "it does not start with a TIFF header");
    }
    this.order = head[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    this.wordBytes = head[2] + head[3] == BIG ? Long.BYTES : Integer.BYTES;
  }

  static boolean isTiff(byte[] head) {
    if (head.length < 4 || head[0] != head[1] || (head[0] != 'I' && head[0] != 'M')) {
      return false;
    }
    int low = head[0] == 'I' ? 2 : 3;
    return head[5 - low] == 0 && (head[low] == CLASSIC || head[low] == BIG);
  }

  ByteSource source() {
    return source;
  }

  long length() {
    return length;
  }

  ByteOrder order() {
    return order;
  }

  /** The size of an offset: 8 in a BigTIFF, else 4. */
  int wordBytes() {
    return wordBytes;
  }

  long firstDirectory() throws IOException {
    return unsigned(read(wordBytes, wordBytes, "the TIFF header"), wordBytes);
  }

  /** Whether the file has these bytes; negative numbers are huge unsigned ones. */
  boolean holds(long position, long count) {
    return position >= 0 && count >= 0 && count <= length - position;
  }

  ByteBuffer read(long position, int count, String what) throws IOException {
    return ByteBuffer.wrap(bytes(position, count, what)).order(order);
  }

  static long unsigned(ByteBuffer bytes, int size) {
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(bytes.get());
      case 2 -> Short.toUnsignedLong(bytes.getShort());
      case 4 -> Integer.toUnsignedLong(bytes.getInt());
      default -> bytes.getLong();
    };
  }

  private byte[] bytes(long position, int count, String what) throws IOException {
    if (!holds(position, count)) {
      throw TiffFaults.damaged(
          source, "the file ends at byte " + length + ", before the end of " + what);
    }
    if (position < pageStart || position + count > pageStart + page.length) {
      byte[] loaded = new byte[(int) Math.min(Math.max(count, PAGE_BYTES), length - position)];
      source.read(position, loaded, 0, loaded.length);
      if (count >= PAGE_BYTES) {
        return loaded;
      }
      page = loaded;
      pageStart = position;
    }
    int start = (int) (position - pageStart);
    return Arrays.copyOfRange(page, start, start + count);
  }
}
