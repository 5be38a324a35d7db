package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import java.io.Serializable;
import java.util.Set;

/** Something that a catalogue can say of each object. */
interface Quantity extends Serializable {
  /** Its column, as one of single values. */
  Column column();

  Set<ExtraMeasurement> needs();

  /** Takes the place in a vector, or 0. NaN stands for an unknown value. */
  double value(Row row, int element);
}
