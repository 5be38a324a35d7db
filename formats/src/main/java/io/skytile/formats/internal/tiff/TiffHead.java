package io.skytile.formats.internal.tiff;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_ROWS_PER_STRIP;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_WIDTH;

import io.skytile.formats.internal.image.encode.ImageSpec;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/**
 * All that precedes a file's pixels: the IFDs of the image and its overviews, each followed by its
 * mask's. The chunks then come from the smallest overview to the image itself.
 *
 * @param codings that of the samples, and that of the mask if there is one
 * @param tiled whether the file is cloud-optimised
 * @param chunkRows the height of a strip, or the side of a tile
 */
record TiffHead(ImageSpec spec, List<PixelCoding> codings, boolean tiled, int chunkRows) {
  private static final long CLASSIC_BYTES = (1L << 32) - 1;

  /** In a cloud-optimised file, so many bytes stand before and after each tile. */
  static final int FRAME_BYTES = 4;

  /** The image or an overview, with its chunks' lengths in file order. */
  record Level(int width, int height, long[] lengths) {}

  /** Takes the image itself first. */
  byte[] toBytes(List<Level> levels) {
    int frame = tiled ? FRAME_BYTES : 0;
    byte[] notice = tiled ? layoutNotice() : new byte[0];
    long pixelBytes =
        levels.stream()
            .flatMapToLong(level -> LongStream.of(level.lengths))
            .map(length -> length + 2L * frame)
            .sum();
    List<DirectoryWriter> chain = directories(Integer.BYTES, levels);
    if (DirectoryWriter.length(chain, notice) + pixelBytes > CLASSIC_BYTES) {
      chain = directories(Long.BYTES, levels);
    }
    long next = DirectoryWriter.length(chain, notice);
    for (int level = levels.size() - 1; level >= 0; level--) {
      long[] lengths = levels.get(level).lengths;
      long[] offsets = new long[lengths.length];
      for (int i = 0; i < offsets.length; i++) {
        offsets[i] = next + frame;
        next += lengths[i] + 2L * frame;
      }
      for (int part = 0; part < codings.size(); part++) {
        chain.get(level * codings.size() + part).words(offsetsTag(), ofPart(offsets, part));
      }
    }
    return DirectoryWriter.toBytes(chain, notice);
  }

  /** The text after the header by which GDAL knows the layout. */
  private byte[] layoutNotice() {
    String text =
        "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
            + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n "
            + (codings.size() > 1 ? "MASK_INTERLEAVED_WITH_IMAGERY=YES\n" : "");
    byte[] notice =
        String.format(
                Locale.ROOT, "GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n%s", text.length(), text)
            .getBytes(StandardCharsets.US_ASCII);
    return Arrays.copyOf(notice, notice.length + notice.length % 2);
  }

  /** Every tag, with room for the offsets. */
  private List<DirectoryWriter> directories(int wordBytes, List<Level> levels) {
    List<DirectoryWriter> chain = new ArrayList<>();
    for (Level level : levels) {
      boolean overview = !chain.isEmpty();
      for (int part = 0; part < codings.size(); part++) {
        DirectoryWriter tags =
            codings.get(part).directory(wordBytes, level.width, level.height, overview);
        long[] lengths = ofPart(level.lengths, part);
        if (tiled) {
          tags.longs(TAG_TILE_WIDTH, chunkRows);
        }
        tags.longs(tiled ? TAG_TILE_LENGTH : TAG_ROWS_PER_STRIP, chunkRows);
        tags.longs(tiled ? TAG_TILE_BYTE_COUNTS : TAG_STRIP_BYTE_COUNTS, lengths);
        tags.words(offsetsTag(), new long[lengths.length]);
        if (part == 0 && overview) {
          MetadataTags.writeSamples(spec.metadata(), spec.encoding(), spec.bands(), tags);
        } else if (part == 0) {
          MetadataTags.write(spec.metadata(), spec.encoding(), spec.bands(), tags);
        }
        chain.add(tags);
      }
    }
    return chain;
  }

  private int offsetsTag() {
    return tiled ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS;
  }

  private long[] ofPart(long[] all, int part) {
    long[] own = new long[all.length / codings.size()];
    Arrays.setAll(own, i -> all[i * codings.size() + part]);
    return own;
  }
}
