package io.skytile.formats.internal.write;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The HDUs of one FITS file while they are written, each to a piece in the scratch folder. A
 * piece's name holds its place, so they may be finished in any order and by any task.
 *
 * @param name the file as messages show it
 * @param label tells this file's pieces from those of others that come from the same input
 */
public record HduPieces(String name, Path scratch, String label) {
  /** Writes the bytes of an HDU. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * A new piece, for one attempt of a task.
   *
   * @param hdu the index of the input's HDU that it stands for or follows; -1 comes before all
   * @param rank its place among those of that index
   */
  public Path piece(int hdu, int rank) {
    String place = Integer.toString(1_000_001 + hdu) + "-" + (100 + rank);
    return new Path(scratch, label + "-" + place + "-" + UUID.randomUUID());
  }

  /** Writes a piece that is no encoded image, and returns its name. */
  public String write(Configuration conf, int hdu, Content content) throws IOException {
    Path piece = piece(hdu, 0);
    try (OutputStream out = OutputStore.of(conf, piece).create(piece)) {
      content.writeTo(out);
    } catch (BadInputException inSource) {
      throw inSource;
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
    return piece.getName();
  }

  /** Makes the file of its own among some pieces, if there are any. */
  public void join(Configuration conf, List<String> pieces, Path file) throws OutputException {
    List<Path> own =
        pieces.stream()
            .filter(piece -> piece.startsWith(label + "-"))
            .sorted()
            .map(piece -> new Path(scratch, piece))
            .toList();
    try {
      if (!own.isEmpty()) {
        OutputStore.of(conf, file).join(own, file);
      }
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }
}
