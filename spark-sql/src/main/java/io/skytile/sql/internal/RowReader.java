package io.skytile.sql.internal;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Reads a partition's rows, with one file open at a time. */
final class RowReader implements PartitionReader<InternalRow> {
  /** All that the tasks of a scan share. */
  record Factory(
      Broadcast<SerializableConfiguration> conf,
      View view,
      List<String> columns,
      ImageFilter filter,
      BadFiles badFiles)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      return new RowReader(this, ((ImageScan.Partition) partition).parts());
    }
  }

  private static final View.Rows NO_ROWS = () -> null;

  private final Factory scan;
  private final Iterator<Part> parts;
  private final OpenFiles files;
  private @Nullable Part part;
  private Iterator<ImageInfo> images = Collections.emptyIterator();
  private View.Rows rows = NO_ROWS;
  private @Nullable InternalRow row;

  private RowReader(Factory scan, List<Part> parts) {
    this.scan = scan;
    this.parts = parts.iterator();
    this.files = new OpenFiles(scan.conf().value().value());
  }

  @Override
  public boolean next() throws IOException {
    while (true) {
      try {
        row = rows.next();
        if (row != null || !advance()) {
          return row != null;
        }
      } catch (BadInputException fault) {
        scan.badFiles().skip(fault);
        rows = NO_ROWS;
        images = Collections.emptyIterator();
      }
    }
  }

  /** Goes on to the next image or file. False if there is none. */
  private boolean advance() throws IOException {
    rows = NO_ROWS;
    if (images.hasNext()) {
      files.closeDependents();
      ImageInfo image = images.next();
      if (scan.filter().admits(image.file(), image.index())) {
        rows = scan.view().rows(Objects.requireNonNull(part), image, files, scan.columns());
      }
      return true;
    }
    files.close();
    if (!parts.hasNext()) {
      return false;
    }
    part = parts.next();
    images = files.images(part).iterator();
    return true;
  }

  @Override
  public InternalRow get() {
    return Objects.requireNonNull(row);
  }

  @Override
  public void close() throws IOException {
    files.close();
    files.notes().forEach(BadFiles.LOG::warn);
  }
}
