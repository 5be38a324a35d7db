package io.skytile.formats.internal.npy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.MemorySource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyArrayTest {
  @ParameterizedTest
  @CsvSource({
    "<f4, 0000c0bf, -1.5",
    ">f8, 4004000000000000, 2.5",
    "<f2, 00c1, -2.5",
    "<f2, 0100, 5.9604644775390625e-8",
    ">f2, 7c00, Infinity",
    "|u1, ff, 255",
    "|b1, 01, 1",
    "<i2, feff, -2",
    ">u4, fffffffe, 4294967294",
    "<i8, fdffffffffffffff, -3"
  })
  void decodesEachType(String type, String hex, double expected) throws IOException {
    ByteSource file = npy(1, type, false, "1,", HexFormat.of().parseHex(hex));
    float[] values = new float[1];
    NpyArray.of(file).read(file, 0, 1, values);
    assertThat(values).containsExactly((float) expected);
  }

  @Test
  void rowsOfFortranCubeArriveInRowOrder() throws IOException {
    byte[] data = new byte[4 * 2 * 3];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) (i % 4 * 6 + i / 4 % 2 * 3 + i / 8);
    }
    ByteSource file = npy(2, "|i1", true, "4L, 2L, 3L", data);
    float[] values = new float[12];
    NpyArray.of(file).read(file, 1, 2, values);
    assertThat(values).containsExactly(6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17);
  }

  @Test
  void transposedReadsColumns() throws IOException {
    ByteSource file = npy(3, "|u1", false, "2, 3", new byte[] {0, 1, 2, 3, 4, 5});
    NpyArray columns = NpyArray.of(file).transposed();
    float[] values = new float[4];
    columns.read(file, 1, 2, values);
    assertThat(columns.shape()).containsExactly(3, 2);
    assertThat(values).containsExactly(1, 4, 2, 5);
  }

  @Test
  void readsItsOwnHeaderAcrossChunks() throws IOException {
    byte[] header = NpyHeader.ofBigEndianFloats(List.of(3, 20_000));
    ByteBuffer bytes = ByteBuffer.allocate(header.length + 240_000).put(header);
    for (int i = 0; i < 60_000; i++) {
      bytes.putFloat(i);
    }
    ByteSource file = new MemorySource("a.npy", bytes.array());
    float[] values = new float[40_000];
    NpyArray.of(file).read(file, 1, 2, values);
    assertThat(header.length % 64).isZero();
    assertThat(values).startsWith(20_000, 20_001).endsWith(59_998, 59_999);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "<c8; 1,; type (c8)",
        "|O; 1,; type (O)",
        "<f8; 2, 2; truncated",
        "<f8; 0, 2; no array",
        "<f8; 99999999999,; too long"
      })
  void refusesWithTheCause(String type, String shape, String cause) {
    assertThatThrownBy(() -> NpyArray.of(npy(1, type, false, shape, new byte[8])))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a.npy", cause);
  }

  private static ByteSource npy(
      int version, String type, boolean fortran, String shape, byte[] data) {
    byte[] text =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(type, fortran ? "True" : "False", shape)
            .getBytes(StandardCharsets.US_ASCII);
    ByteBuffer bytes =
        ByteBuffer.allocate((version == 1 ? 10 : 12) + text.length + data.length)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("\u0093NUMPY".getBytes(StandardCharsets.ISO_8859_1))
            .putShort((short) version)
            .putShort((short) text.length);
    if (version > 1) {
      bytes.putShort((short) 0);
    }
    return new MemorySource("a.npy", bytes.put(text).put(data).array());
  }
}
