package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_REDUCED_RESOLUTION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_TRANSPARENCY;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A file's IFDs, sorted by what they hold. Overviews and masks are those of the first image.
 *
 * @param overviews where their IFDs start; likewise {@code masks}, which have full resolution
 * @param companions both of these, and the masks of overviews
 * @param pages the further images
 * @param end the first byte past every IFD, or the file's length if the chain is not all there is
 */
record DirectoryChain(
    Directory first,
    List<Long> overviews,
    List<Long> masks,
    List<Long> companions,
    int pages,
    long end) {
  /** SubIFDs, an old JPEG thumbnail, and the Exif and GPS directories. */
  private static final int[] POINTER_TAGS = {330, 513, 34665, 34853};

  static DirectoryChain walk(HeaderBytes file, Consumer<String> warnings) throws IOException {
    long start = file.firstDirectory();
    if (start == 0) {
      throw TiffFaults.damaged(file.source(), "it has no IFD, and so no image");
    }
    Directory first = new Directory(file, start);
    Set<Long> seen = new HashSet<>(List.of(start));
    List<Long> overviews = new ArrayList<>();
    List<Long> masks = new ArrayList<>();
    List<Long> companions = new ArrayList<>();
    int pages = 0;
    long end = reach(first);
    for (long position = first.next(); position != 0; ) {
      if (!seen.add(position)) {
        throw TiffFaults.damaged(file.source(), "its IFDs form a loop at byte " + position);
      }
      Limits.DIRECTORIES.check(file.source(), seen.size());
      try {
        Directory tags = new Directory(file, position);
        long kind =
            tags.number(TAG_NEW_SUBFILE_TYPE, 0)
                & (NEW_SUBFILE_TYPE_REDUCED_RESOLUTION | NEW_SUBFILE_TYPE_TRANSPARENCY);
        if (kind == 0) {
          pages++;
        } else if (pages == 0 && kind == NEW_SUBFILE_TYPE_REDUCED_RESOLUTION) {
          overviews.add(position);
        } else if (pages == 0 && kind == NEW_SUBFILE_TYPE_TRANSPARENCY) {
          masks.add(position);
        }
        if (pages == 0) {
          companions.add(position);
        }
        end = Math.max(end, reach(tags));
        position = tags.next();
      } catch (BadInputException broken) {
        warnings.accept(
            "IFD " + (seen.size() - 1) + " and those after it are passed over: " + broken.reason());
        return new DirectoryChain(first, overviews, masks, companions, pages, file.length());
      }
    }
    return new DirectoryChain(
        first, overviews, masks, companions, pages, pages > 0 ? file.length() : end);
  }

  private static long reach(Directory tags) {
    return IntStream.of(POINTER_TAGS).anyMatch(tags::has) ? tags.file().length() : tags.end();
  }
}
