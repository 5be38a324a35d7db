package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.HeaderColumns;
import io.skytile.formats.internal.table.MemoryRows;
import io.skytile.solvers.internal.extract.Extraction.Share;
import io.skytile.solvers.internal.extract.catalogue.Catalogue;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.solvers.internal.run.Regions;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of {@code extract} for a caller that writes no table, one whole image at a time. */
public record CatalogueRows(
    ExtractSettings settings, HeaderColumns headers, @Nullable TileSize tile)
    implements Serializable {
  public List<Column> columns() {
    return headers.after(settings.columns(0));
  }

  /** An extraction that measures little beyond these columns, and gives the same values in them. */
  public CatalogueRows only(Set<String> names) {
    // FLAGS tells of every measurement that is made.
    if (names.contains("FLAGS")) {
      return this;
    }
    ColumnList kept = settings.columnList();
    for (Column column : settings.columns(0)) {
      // A row needs a cell, and a header's column must keep the name that it was given.
      boolean needed = names.contains(column.name()) || headers.keys().contains(column.name());
      kept = needed || kept.size() == 1 ? kept : kept.without(column.name());
    }
    return new CatalogueRows(settings.withColumns(kept), headers, tile);
  }

  /**
   * Extracts an image that the calling task holds whole. Cells are as {@link MemoryRows} has them.
   */
  public Iterator<@Nullable Object[]> of(Regions frame) throws IOException {
    if (!ExtractWork.admits(frame, settings)) {
      return Collections.emptyIterator();
    }
    ImageInfo image = frame.info();
    Consumer<String> notes = note -> frame.files().note(List.of(note));
    Catalogue catalogue =
        Catalogue.of(
            image,
            settings,
            why -> notes.accept(CatalogueSink.noWcsWarning(why, List.of(image.file()))));
    MemoryRows rows =
        new MemoryRows(settings.columns(0), headers, headers.cells(image.metadata(), notes));
    SourcePasses passes = new SourcePasses(frame, tile, settings);
    List<Share> shares = Extraction.shares(passes, settings);
    passes.mapInTasks(
        shares,
        (task, work, share) -> {
          Camera camera = ExtractWork.camera(task, catalogue);
          catalogue.encode(share.firstNumber(), work.measure(share, settings, camera), rows);
          return true;
        });
    return rows.rows();
  }
}
