package io.skytile.formats.internal.png;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Unwidening;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.internal.grid.RowLayout;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/**
 * PNG. Its pixels are one zlib stream, to which each run adds deflate blocks that end on a byte;
 * the stream's checksum is combined from those of the runs.
 */
public final class PngEncoder implements ImageEncoder {
  private static final long serialVersionUID = 1;

  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte[] ZLIB_HEADER = {0x78, 0x01};
  private static final short EMPTY_FINAL_BLOCK = 0x0300;

  /** By the number of bands: grey, grey with alpha, colour, colour with alpha. */
  private static final byte[] COLOUR_TYPES = {0, 4, 2, 6};

  private static final byte INDEXED = 3;

  /** This filter looks only to the left, so a run needs no row of the run above. */
  private static final byte SUB_FILTER = 1;

  private static final int ADLER_MODULUS = 65521;
  private static final int CHUNK_BYTES = 1 << 16;
  private static final int DEFLATE_LEVEL = 3;

  private final ImageSpec given;
  private final ImageSpec spec;

  public PngEncoder(String name, ImageSpec asked) throws OutputException {
    this.given = asked;
    this.spec = asked.encoding().isWidened() ? withAlpha(Unwidening.of(asked)) : asked;
    Encoding encoding = spec.encoding();
    String remedy = "Write FITS or GeoTIFF, or draw a picture with \"skytile preview\".";
    if (encoding.type() != SampleType.UINT8 && encoding.type() != SampleType.UINT16) {
      throw new OutputException(
          name, "PNG cannot hold " + SampleBytes.name(encoding.type()) + " samples", remedy);
    }
    if (encoding.scale() != 1 || encoding.offset() != 0) {
      throw new OutputException(name, "PNG cannot hold a scale or an offset", remedy);
    }
    if (spec.bands() > COLOUR_TYPES.length) {
      throw new OutputException(name, "PNG cannot hold " + spec.bands() + " bands", remedy);
    }
  }

  /** A mask becomes the alpha band. */
  private static ImageSpec withAlpha(ImageSpec spec) {
    return ImageSpec.of(
        spec.width(),
        spec.height(),
        spec.bands() + spec.bands() % 2,
        spec.encoding(),
        spec.metadata());
  }

  @Override
  public @Nullable RowLayout fixedLayout() {
    return null;
  }

  @Override
  public RunEncoder open(int firstRow, int rows) {
    return new Run();
  }

  @Override
  public Envelope envelope(List<EncodedRun> runs) {
    List<Integer> palette = palette();
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    head.writeBytes(SIGNATURE);
    ByteBuffer shape = ByteBuffer.allocate(13).putInt(spec.width()).putInt(spec.height());
    shape.put((byte) (8 * spec.encoding().type().bytes()));
    shape.put(palette.isEmpty() ? COLOUR_TYPES[spec.bands() - 1] : INDEXED);
    head.writeBytes(chunk("IHDR", shape.array()));
    if (palette.isEmpty()) {
      head.writeBytes(transparentColour());
    } else {
      head.writeBytes(paletteChunks(palette));
    }
    for (String command : spec.metadata().history()) {
      // A keyword, then "uncompressed", no language and no translated keyword.
      head.writeBytes(
          chunk("iTXt", ("Comment\0\0\0\0\0" + command).getBytes(StandardCharsets.UTF_8)));
    }
    head.writeBytes(chunk("IDAT", ZLIB_HEADER));

    ByteArrayOutputStream tail = new ByteArrayOutputStream();
    ByteBuffer end = ByteBuffer.allocate(6).putShort(EMPTY_FINAL_BLOCK).putInt(checksum(runs));
    tail.writeBytes(chunk("IDAT", end.array()));
    tail.writeBytes(chunk("IEND", new byte[0]));
    return new Envelope(head.toByteArray(), tail.toByteArray());
  }

  /** RGB entries, or none if the samples are not indices that PNG can hold. */
  private List<Integer> palette() {
    boolean indexed = spec.bands() == 1 && spec.encoding().type() == SampleType.UINT8;
    return indexed ? spec.metadata().colour().palette() : List.of();
  }

  private byte[] paletteChunks(List<Integer> palette) {
    // Always 256 entries, since a reader rejects an index past the last.
    ByteBuffer colours = ByteBuffer.allocate(3 * 256);
    byte[] alphas = new byte[256];
    Number nodata = spec.encoding().nodata();
    for (int i = 0; i < Math.min(256, palette.size()); i++) {
      int rgb = palette.get(i);
      colours.put((byte) (rgb >> 16)).put((byte) (rgb >> 8)).put((byte) rgb);
      alphas[i] = nodata != null && nodata.longValue() == i ? 0 : (byte) 255;
    }
    ByteArrayOutputStream chunks = new ByteArrayOutputStream();
    chunks.writeBytes(chunk("PLTE", colours.array()));
    chunks.writeBytes(chunk("tRNS", alphas));
    return chunks.toByteArray();
  }

  private byte[] transparentColour() {
    Number nodata = spec.encoding().nodata();
    boolean hasAlpha = spec.bands() % 2 == 0;
    if (nodata == null || hasAlpha) {
      return new byte[0];
    }
    ByteBuffer colour = ByteBuffer.allocate(2 * spec.bands());
    while (colour.hasRemaining()) {
      colour.putShort(nodata.shortValue());
    }
    return chunk("tRNS", colour.array());
  }

  /** The Adler-32 of all runs' bytes, from each run's own and its length. */
  private int checksum(List<EncodedRun> runs) {
    long sum = 1;
    long sumOfSums = 0;
    for (EncodedRun run : runs) {
      long own = run.index()[0];
      long length = run.rows() * (1 + spec.bandRowBytes() * spec.bands()) % ADLER_MODULUS;
      sumOfSums = Math.floorMod(sumOfSums + (own >>> 16) + length * (sum - 1), ADLER_MODULUS);
      sum = Math.floorMod(sum + (own & 0xffff) - 1, ADLER_MODULUS);
    }
    return (int) (sumOfSums << 16 | sum);
  }

  private static byte[] chunk(String type, byte[] data) {
    return chunk(type, data, data.length);
  }

  private static byte[] chunk(String type, byte[] data, int length) {
    ByteBuffer chunk = ByteBuffer.allocate(length + 12).putInt(length);
    chunk.put(type.getBytes(StandardCharsets.US_ASCII)).put(data, 0, length);
    CRC32 crc = new CRC32();
    crc.update(chunk.array(), 4, length + 4);
    return chunk.putInt((int) crc.getValue()).array();
  }

  private final class Run implements RunEncoder {
    private final Deflater deflater = new Deflater(DEFLATE_LEVEL, true);
    private final Adler32 adler = new Adler32();
    private final byte[] line = new byte[Math.toIntExact(1 + spec.bandRowBytes() * spec.bands())];
    private final byte[] pending = new byte[CHUNK_BYTES];
    private int filled;

    @Override
    public void encode(int firstRow, int rows, byte[] samples, Sink sink) throws IOException {
      int bytes = spec.encoding().type().bytes();
      int pixelBytes = bytes * spec.bands();
      if (given.encoding().isWidened()) {
        maskToAlpha(samples, bytes);
      }
      line[0] = SUB_FILTER;
      for (int band = 0; band < spec.bands(); band++) {
        for (int significance = 0; significance < bytes; significance++) {
          int from = band * spec.width() * bytes + significance;
          int to = (band + 1) * bytes - significance;
          byte left = 0;
          for (int x = 0; x < spec.width(); x++) {
            byte value = samples[from + x * bytes];
            line[to + x * pixelBytes] = (byte) (value - left);
            left = value;
          }
        }
      }
      adler.update(line);
      deflater.setInput(line);
      drain(Deflater.NO_FLUSH, sink);
    }

    /** Narrowing halves the samples, which leaves room for the alpha band. */
    private void maskToAlpha(byte[] samples, int bytes) {
      boolean[] valid = Unwidening.apply(given.encoding(), samples, spec.width(), given.bands());
      for (int x = 0; x < valid.length; x++) {
        if (!valid[x] || given.bands() < spec.bands()) {
          SampleBytes.put(
              samples, ((spec.bands() - 1) * valid.length + x) * bytes, bytes, valid[x] ? -1 : 0);
        }
      }
    }

    private void drain(int flush, Sink sink) throws IOException {
      while (true) {
        filled += deflater.deflate(pending, filled, pending.length - filled, flush);
        if (filled == pending.length) {
          emit(sink);
        } else if (deflater.needsInput()) {
          return;
        }
      }
    }

    private void emit(Sink sink) throws IOException {
      byte[] chunk = chunk("IDAT", pending, filled);
      sink.write(0, chunk, 0, chunk.length);
      filled = 0;
    }

    @Override
    public long[] finish(Sink sink) throws IOException {
      drain(Deflater.SYNC_FLUSH, sink);
      emit(sink);
      return new long[] {adler.getValue()};
    }

    @Override
    public void close() {
      deflater.end();
    }
  }
}
