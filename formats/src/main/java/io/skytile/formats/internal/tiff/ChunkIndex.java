package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_OFFSETS;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_OFFSETS;

import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Where each chunk lies, as the file claims. Read in pages, since there may be millions. */
final class ChunkIndex {
  private static final int PAGE_ENTRIES = 4096;
  private static final int MOST_PAGES = 256;

  private record Page(long[] offsets, long[] counts) {}

  private final Directory tags;
  private final int chunks;
  private final int offsetsTag;
  private final int countsTag;
  private final boolean counted;

  private final Map<Integer, Page> pages = new HashMap<>();

  ChunkIndex(Directory tags, Geometry geometry, Scheme scheme) throws IOException {
    this.tags = tags;
    this.chunks = geometry.chunks();
    // Some old writers list tiles under the tags for strips.
    boolean asTiles =
        tags.has(TAG_TILE_OFFSETS) || (geometry.tiled() && !tags.has(TAG_STRIP_OFFSETS));
    this.offsetsTag = asTiles ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS;
    this.countsTag = asTiles ? TAG_TILE_BYTE_COUNTS : TAG_STRIP_BYTE_COUNTS;
    // Careless writers of plain pixels omit the lengths, or give their only strip a length of 0.
    this.counted =
        scheme != Scheme.NONE
            || (tags.has(countsTag) && (chunks > 1 || tags.required(countsTag) > 0));
  }

  /** The offset and length of a chunk: both 0 if it is absent, and length 0 if none is given. */
  ByteRange get(int chunk) throws IOException {
    int first = chunk - chunk % PAGE_ENTRIES;
    Page page = pages.get(first);
    if (page == null) {
      int count = Math.min(PAGE_ENTRIES, chunks - first);
      page =
          new Page(
              tags.numbers(offsetsTag, first, count),
              counted ? tags.numbers(countsTag, first, count) : new long[count]);
      if (pages.size() == MOST_PAGES) {
        pages.clear();
      }
      pages.put(first, page);
    }
    long length = page.counts[chunk - first];
    return new ByteRange(counted && length == 0 ? 0 : page.offsets[chunk - first], length);
  }
}
