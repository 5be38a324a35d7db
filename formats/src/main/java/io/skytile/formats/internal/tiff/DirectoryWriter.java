package io.skytile.formats.internal.tiff;

import com.github.jaiimageio.plugins.tiff.TIFFTag;
import io.skytile.formats.internal.image.SampleBytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Builds one IFD of a little-endian file, with its values. */
final class DirectoryWriter {
  /** Values and pixels start at multiples of this, so that mapped arrays are aligned. */
  private static final int ALIGNMENT = 8;

  private record Field(int type, ByteBuffer values) {}

  private final SortedMap<Integer, Field> fields = new TreeMap<>();
  private final int word;

  /** Takes the size of an offset: 4, or 8 for BigTIFF. */
  DirectoryWriter(int wordBytes) {
    this.word = wordBytes;
  }

  void shorts(int tag, long... values) {
    integers(tag, TIFFTag.TIFF_SHORT, values);
  }

  void longs(int tag, long... values) {
    integers(tag, TIFFTag.TIFF_LONG, values);
  }

  /** Values as wide as the file's offsets. */
  void words(int tag, long... values) {
    integers(tag, word == Long.BYTES ? Directory.TYPE_LONG8 : TIFFTag.TIFF_LONG, values);
  }

  void doubles(int tag, List<Double> values) {
    integers(
        tag, TIFFTag.TIFF_DOUBLE, values.stream().mapToLong(Double::doubleToRawLongBits).toArray());
  }

  void text(int tag, String text) {
    if (!text.isEmpty()) {
      byte[] bytes = (text + '\0').getBytes(StandardCharsets.UTF_8);
      fields.put(tag, new Field(TIFFTag.TIFF_ASCII, ByteBuffer.wrap(bytes)));
    }
  }

  /** The length of {@link #toBytes}, which depends on the values' number alone. */
  static int length(List<DirectoryWriter> chain, byte[] notice) {
    int end = 2 * chain.get(0).word + notice.length;
    for (DirectoryWriter directory : chain) {
      end = directory.end(end);
    }
    return end;
  }

  /** The start of a file: its header, any bytes of even length, and the IFDs in this order. */
  static byte[] toBytes(List<DirectoryWriter> chain, byte[] notice) {
    ByteBuffer out = ByteBuffer.allocate(length(chain, notice)).order(ByteOrder.LITTLE_ENDIAN);
    int word = chain.get(0).word;
    out.put((byte) 'I').put((byte) 'I');
    if (word == Long.BYTES) {
      out.putShort((short) HeaderBytes.BIG).putInt(word);
    } else {
      out.putShort((short) HeaderBytes.CLASSIC);
    }
    out.put(2 * word, notice);
    int start = 2 * word + notice.length;
    for (DirectoryWriter directory : chain) {
      // The header, and each table, ends in the link to the next IFD.
      directory.putWord(out, start);
      directory.write(out.position(start));
      start = directory.end(start);
    }
    return out.array();
  }

  private int end(int start) {
    int end = tableEnd(start);
    for (Field field : fields.values()) {
      int bytes = field.values.capacity();
      end = Math.addExact(end, bytes > word ? aligned(bytes) : 0);
    }
    return end;
  }

  private void write(ByteBuffer out) {
    int free = tableEnd(out.position());
    if (word == Long.BYTES) {
      out.putLong(fields.size());
    } else {
      out.putShort((short) fields.size());
    }
    for (var entry : fields.entrySet()) {
      int type = entry.getValue().type;
      byte[] values = entry.getValue().values.array();
      out.putShort(entry.getKey().shortValue()).putShort((short) type);
      putWord(out, values.length / Directory.typeBytes(type));
      if (values.length <= word) {
        out.put(Arrays.copyOf(values, word));
      } else {
        putWord(out, free);
        out.put(free, values);
        free += aligned(values.length);
      }
    }
  }

  private void integers(int tag, int type, long[] values) {
    int size = Directory.typeBytes(type);
    byte[] bytes = new byte[Math.multiplyExact(values.length, size)];
    for (int i = 0; i < values.length; i++) {
      SampleBytes.put(bytes, i * size, size, values[i]);
    }
    if (values.length > 0) {
      fields.put(tag, new Field(type, ByteBuffer.wrap(bytes)));
    }
  }

  private void putWord(ByteBuffer out, int value) {
    if (word == Long.BYTES) {
      out.putLong(value);
    } else {
      out.putInt(value);
    }
  }

  private int tableEnd(int start) {
    int countBytes = word == Long.BYTES ? Long.BYTES : Short.BYTES;
    return aligned(start + countBytes + fields.size() * (4 + 2 * word) + word);
  }

  private static int aligned(int bytes) {
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }
}
