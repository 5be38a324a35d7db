package io.skytile.formats.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import nom.tam.fits.compression.algorithm.rice.RiceCompressOption;
import nom.tam.fits.compression.algorithm.rice.RiceCompressor;

/**
 * Assembles FITS files byte by byte, so that readers are tested apart from our writers. Cards are
 * given as words such as {@code "BZERO=32768 EXTNAME='SCI'"}.
 */
public final class FitsBuilder {
  public static final int BLOCK = 2880;

  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  /** Adds the primary image, or an extension after it. */
  public FitsBuilder image(int bitpix, int[] axes, byte[] data, String cards) {
    boolean primary = file.size() == 0;
    String start = primary ? "SIMPLE=T" : "XTENSION='IMAGE'";
    String counts = primary ? " " : " PCOUNT=0 GCOUNT=1 ";
    return hdu(start + " BITPIX=" + bitpix + axisCards("NAXIS", axes) + counts + cards, data);
  }

  /** Adds a compressed image whose table has the one column COMPRESSED_DATA. */
  public FitsBuilder tiles(int bitpix, int[] axes, List<byte[]> tiles, String cards) {
    ByteBuffer rows = ByteBuffer.allocate(8 * tiles.size());
    ByteArrayOutputStream heap = new ByteArrayOutputStream();
    for (byte[] tile : tiles) {
      rows.putInt(tile.length).putInt(heap.size());
      heap.writeBytes(tile);
    }
    String columns = " TFIELDS=1 TTYPE1='COMPRESSED_DATA' TFORM1='1PB'";
    return table(bitpix, axes, tiles.size(), rows.array(), heap.toByteArray(), cards + columns);
  }

  /** Adds a compressed image whose columns are among {@code cards}. */
  public FitsBuilder table(
      int bitpix, int[] axes, int rowCount, byte[] rows, byte[] heap, String cards) {
    if (file.size() == 0) {
      image(8, new int[0], new byte[0], "EXTEND=T");
    }
    return hdu(
        "XTENSION='BINTABLE' BITPIX=8%s PCOUNT=%d GCOUNT=1 %s ZIMAGE=T ZBITPIX=%d%s"
            .formatted(
                axisCards("NAXIS", rows.length / rowCount, rowCount),
                heap.length,
                cards,
                bitpix,
                axisCards("ZNAXIS", axes)),
        ByteBuffer.allocate(rows.length + heap.length).put(rows).put(heap).array());
  }

  /** Adds an HDU with just these cards. */
  public FitsBuilder hdu(String cards, byte[] data) {
    StringBuilder header = new StringBuilder();
    for (String word : cards.trim().split(" +")) {
      String[] parts = word.split("=", 2);
      String value = parts[1].startsWith("'") ? parts[1] : "%20s".formatted(parts[1]);
      header.append("%-80s".formatted("%-8s= %s".formatted(parts[0], value)));
    }
    header.append("END").append(" ".repeat(Math.floorMod(-header.length(), BLOCK)));
    file.writeBytes(header.toString().getBytes(StandardCharsets.ISO_8859_1));
    file.writeBytes(data);
    file.writeBytes(new byte[Math.floorMod(-data.length, BLOCK)]);
    return this;
  }

  public byte[] bytes() {
    return file.toByteArray();
  }

  public static int[] axes(int... lengths) {
    return lengths;
  }

  /** The cards that count and size axes under a key such as NAXIS. */
  public static String axisCards(String key, int... axes) {
    List<String> cards = new ArrayList<>(List.of(" " + key + "=" + axes.length));
    for (int axis = 0; axis < axes.length; axis++) {
      cards.add(key + (axis + 1) + "=" + axes[axis]);
    }
    return String.join(" ", cards);
  }

  /** Values as big-endian samples of a BITPIX. */
  public static byte[] samples(int bitpix, long... values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Math.abs(bitpix) / 8);
    for (long value : values) {
      switch (bitpix) {
        case 8 -> bytes.put((byte) value);
        case 16 -> bytes.putShort((short) value);
        case 32 -> bytes.putInt((int) value);
        case 64 -> bytes.putLong(value);
        case -32 -> bytes.putFloat(value);
        default -> bytes.putDouble(value);
      }
    }
    return bytes.array();
  }

  /** RICE_1 with four bytes a pixel, by nom-tam-fits. */
  public static byte[] rice(long... values) {
    ByteBuffer packed = ByteBuffer.allocate(8 * values.length + 64);
    int[] pixels = Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    new RiceCompressor.IntRiceCompressor(new RiceCompressOption().setBytePix(4))
        .compress(IntBuffer.wrap(pixels), packed);
    return Arrays.copyOf(packed.array(), packed.position());
  }

  public static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream stream = new GZIPOutputStream(packed)) {
      stream.write(bytes);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return packed.toByteArray();
  }
}
