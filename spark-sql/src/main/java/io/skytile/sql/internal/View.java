package io.skytile.sql.internal;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What the rows of a table are. A view travels to the tasks. */
interface View extends Serializable {
  StructType schema();

  /** The columns that hold an image's file and its index. */
  default ImageFilter.Columns keys() {
    return new ImageFilter.Columns("file", "image");
  }

  /** Whether tasks can share the rows of one image. */
  default boolean cutsImages() {
    return false;
  }

  /** Whether a listed file is an input, and not the companion of one. */
  default boolean reads(InputFile file) {
    return true;
  }

  /** A view that need only give these columns. */
  default View narrowedTo(StructType columns) {
    return this;
  }

  /** The rows of one image of a part, with these columns in their order. */
  Rows rows(Part part, ImageInfo image, OpenFiles files, List<String> columns) throws IOException;

  /** Rows that are made as they are asked for. */
  interface Rows {
    /** Null after the last. */
    @Nullable InternalRow next() throws IOException;

    static <T> Rows of(Iterator<T> items, List<String> columns, Cells<T> cells) {
      return () -> {
        if (!items.hasNext()) {
          return null;
        }
        T item = items.next();
        @Nullable Object[] row = new Object[columns.size()];
        for (int i = 0; i < row.length; i++) {
          row[i] = cells.of(item, columns.get(i));
        }
        return new GenericInternalRow(row);
      };
    }
  }

  /** Makes one cell, in Spark's internal form. */
  interface Cells<T> {
    @Nullable Object of(T item, String column) throws IOException;
  }
}
