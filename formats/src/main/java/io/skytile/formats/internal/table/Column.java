package io.skytile.formats.internal.table;

import java.io.Serializable;
import java.util.List;

/**
 * A column of a table that is being written.
 *
 * @param size characters of TEXT, decimals of FIXED and PRECISE; otherwise unused
 * @param shape the axes of a cell that holds several numbers, the fastest first; else empty
 * @param description a few words, for formats that have room for them
 */
public record Column(
    String name, Kind kind, int size, String unit, List<Integer> shape, String description)
    implements Serializable {
  /** The size of a PRECISE column that is printed with as many digits as a value needs. */
  public static final int ALL_DIGITS = -1;

  /** The unit of an image's values, where it states none. */
  public static final String COUNTS = "count";

  static final String FILE = "FILE";

  /** What a column holds, and how exactly. */
  public enum Kind {
    TEXT,
    INTEGER,
    /** An integer that an LDAC table holds in 16 bits, as its readers expect of flags. */
    FLAGS,
    /** A float32 of any magnitude, such as a flux. */
    FLOAT,
    /** A float32 that is printed with a fixed number of decimals. */
    FIXED,
    /** A float64 that is printed with a fixed number of decimals. */
    PRECISE
  }

  public Column {
    shape = List.copyOf(shape);
  }

  /** A column of single values. */
  public Column(String name, Kind kind, int size, String unit) {
    this(name, kind, size, unit, List.of(), "");
  }

  /** The values in a cell. */
  public int count() {
    int count = 1;
    for (int length : shape) {
      count *= length;
    }
    return count;
  }

  public Column withSize(int changed) {
    return new Column(name, kind, changed, unit, shape, description);
  }

  /** Whether it names each row's image. Such a column is as wide as the names that occur. */
  boolean isFileName() {
    return kind == Kind.TEXT && name.equalsIgnoreCase(FILE);
  }

  public Column withShape(List<Integer> changed) {
    return new Column(name, kind, size, unit, changed, description);
  }
}
