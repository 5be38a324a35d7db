package io.skytile.formats.internal.coordinates;

import java.io.Serializable;
import java.util.List;

/** One GeoTIFF key. Its value is in one of the three fields; the others are empty. */
public record GeoKey(int id, List<Integer> codes, List<Double> numbers, String text)
    implements Serializable {
  public static final int MODEL_TYPE = 1024;
  public static final int RASTER_TYPE = 1025;
  public static final int CITATION = 1026;
  public static final int GEOGRAPHIC_CRS = 2048;
  public static final int PROJECTED_CRS = 3072;
  public static final int VERTICAL_CRS = 4096;
  public static final int VERTICAL_CITATION = 4097;

  /** The code that says that further keys spell the thing out. */
  public static final int USER_DEFINED = 32767;

  public GeoKey {
    codes = List.copyOf(codes);
    numbers = List.copyOf(numbers);
  }

  public static GeoKey ofCode(int id, int code) {
    return new GeoKey(id, List.of(code), List.of(), "");
  }

  public static GeoKey ofText(int id, String text) {
    return new GeoKey(id, List.of(), List.of(), text);
  }
}
