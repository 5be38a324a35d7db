package io.skytile.formats.internal.tiff;

import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The chunks of one image, each checked to lie within the file. Uncompressed strips that follow one
 * another count as one, so that many rows come in one read.
 */
final class Storage implements PixelLayout {
  private static final ByteRange ABSENT = new ByteRange(0, 0);

  private final HeaderBytes file;
  private final ChunkIndex index;
  private final Geometry declared;
  private final boolean plain;
  private final boolean joined;
  private long end;

  Storage(Directory tags, Geometry declared, Scheme scheme, Consumer<String> warnings)
      throws IOException {
    this.file = tags.file();
    this.index = new ChunkIndex(tags, declared, scheme);
    this.declared = declared;
    this.plain = scheme == Scheme.NONE;
    boolean contiguous = plain && !declared.tiled();
    long expected = 0;
    for (int chunk = 0; chunk < declared.chunks(); chunk++) {
      long offset = check(chunk);
      boolean startsPlane = chunk % declared.down() == 0;
      contiguous &= offset != 0 && (startsPlane || offset == expected);
      expected = offset + declared.chunkBytes();
    }
    this.joined = contiguous;
    if (end > file.length()) {
      warnings.accept("the padding after its last pixel is missing");
    }
  }

  /** The chunks as they are read, and as {@link #range} numbers them. */
  Geometry geometry() {
    return joined ? declared.asOneStrip() : declared;
  }

  /** The first byte past all chunks. */
  long end() {
    return end;
  }

  /** A chunk's bytes; an absent one has none. Those of a plain chunk end with its last pixel. */
  ByteRange range(int chunk) throws IOException {
    ByteRange claimed = index.get(joined ? chunk * declared.down() : chunk);
    if (claimed.offset() == 0) {
      return ABSENT;
    }
    return plain ? new ByteRange(claimed.offset(), pixelBytes(geometry(), chunk)) : claimed;
  }

  @Override
  public int rowStep() {
    return plain && !declared.tiled() ? 1 : Math.min(declared.chunkHeight(), declared.height());
  }

  @Override
  public List<ByteRange> ranges(int firstRow, int rows) {
    Geometry geometry = geometry();
    int top = firstRow / geometry.chunkHeight();
    int bottom = (Math.min(geometry.height(), firstRow + rows) - 1) / geometry.chunkHeight();
    List<ByteRange> ranges = new ArrayList<>();
    try {
      for (int plane = 0; plane < geometry.planes(); plane++) {
        int last = geometry.chunk(plane, bottom, geometry.across() - 1);
        for (int chunk = geometry.chunk(plane, top, 0); chunk <= last; chunk++) {
          ByteRange range = range(chunk);
          if (range.length() > 0) {
            (plain && !geometry.tiled() ? rowsOf(chunk, range, firstRow, rows) : range)
                .appendTo(ranges);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ranges;
  }

  private ByteRange rowsOf(int chunk, ByteRange strip, int firstRow, int rows) {
    Window all = geometry().window(chunk);
    Window part = all.intersection(new Window(0, firstRow, all.width(), rows));
    long rowBytes = declared.rowBytes();
    return new ByteRange(
        strip.offset() + (part.y() - all.y()) * rowBytes, part.height() * rowBytes);
  }

  /** Returns the chunk's offset. */
  private long check(int chunk) throws IOException {
    ByteRange claimed = index.get(chunk);
    if (claimed.equals(ABSENT)) {
      return 0;
    }
    long needed = plain ? pixelBytes(declared, chunk) : claimed.length();
    String fault = "";
    if (claimed.offset() == 0) {
      fault = " has a length but no offset";

    } else if (claimed.length() != 0 && claimed.length() < needed) {
      fault = " has " + claimed.length() + " of " + needed + " bytes";
    } else if (!file.holds(claimed.offset(), needed)) {
      fault =
          " needs "
              + Long.toUnsignedString(claimed.offset() + needed)
              + " bytes but the file has "
              + file.length();
    }
    if (!fault.isEmpty()) {
      throw TiffFaults.damaged(file.source(), declared.name(chunk) + fault);
    }
    end = Math.max(end, claimed.offset() + Math.max(needed, claimed.length()));
    return claimed.offset();
  }

  private static long pixelBytes(Geometry geometry, int chunk) {
    Window pixels = geometry.window(chunk);
    return (pixels.height() - 1L) * geometry.rowBytes() + geometry.bytes(pixels.width());
  }
}
