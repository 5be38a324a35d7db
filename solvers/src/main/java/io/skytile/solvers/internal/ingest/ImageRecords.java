package io.skytile.solvers.internal.ingest;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.ManifestJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Keeps an ingested image in the ledger, as the manifest of a set of that image alone. */
final class ImageRecords {
  private ImageRecords() {}

  /** Takes the pack that holds the image, if one does. */
  static InputResult of(@Nullable Grid grid, Image image, List<Piece> packs, List<String> notes)
      throws IOException {
    Manifest alone = Manifest.of(grid, List.of(image), packs);
    List<InputResult.Stored> files =
        alone.pieces().stream()
            .map(
                piece ->
                    new InputResult.Stored(
                        piece.file(), piece.bytes(), InputResult.Stored.ANY_TIME))
            .toList();
    return new InputResult(List.of(), files, notes, List.of(ManifestJson.formatLine(alone)));
  }

  /** All finished images in the order of the inputs; empty if there is none. */
  static Optional<Manifest> finished(Ledger ledger) throws BadInputException {
    Grid grid = null;
    List<Image> images = new ArrayList<>();
    Set<Piece> packs = new TreeSet<>(Comparator.comparing(Piece::file));
    for (int input = 0; input < ledger.inputs(); input++) {
      for (String text : ledger.result(input).orElse(InputResult.NOTHING).details()) {
        Manifest alone = ManifestJson.parse("the ledger of " + ledger.outputName(), text);
        grid = alone.grid();
        images.addAll(alone.images());
        packs.addAll(alone.packs());
      }
    }
    return images.isEmpty()
        ? Optional.empty()
        : Optional.of(Manifest.of(grid, images, List.copyOf(packs)));
  }
}
