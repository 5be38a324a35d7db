package io.skytile.formats.internal.table;

import java.io.Serializable;

/**
 * A column of a table that is being written.
 *
 * @param size characters of TEXT, decimals of FIXED and PRECISE; otherwise unused
 */
public record Column(String name, Kind kind, int size, String unit) implements Serializable {
  /** What a column holds, and how exactly. */
  public enum Kind {
    TEXT,
    INTEGER,
    /** A float32 of any magnitude, such as a flux. */
    FLOAT,
    /** A float32 that is printed with a fixed number of decimals. */
    FIXED,
    /** A float64 that is printed with a fixed number of decimals. */
    PRECISE
  }
}
