package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import java.util.List;
import java.util.Set;

/** Keeps the place of a column that is not implemented, so that no later column moves. */
record MissingQuantity(String name) implements Quantity {
  @Override
  public Column column() {
    return new Column(name, Kind.FLOAT, 0, "", List.of(), "Not implemented");
  }

  @Override
  public Set<ExtraMeasurement> needs() {
    return Set.of();
  }

  @Override
  public double value(Row row, int element) {
    return Double.NaN;
  }
}
