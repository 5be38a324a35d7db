package io.skytile.formats.internal.image;

/**
 * How one sample is stored. Narrower and odd widths, such as 12 bits, widen to the next of these.
 */
public enum SampleType {
  UINT8(1),
  INT8(1),
  UINT16(2),
  INT16(2),
  UINT32(4),
  INT32(4),
  UINT64(8),
  INT64(8),
  FLOAT32(4),
  FLOAT64(8),
  COMPLEX_INT16(4),
  COMPLEX_INT32(8),
  COMPLEX_FLOAT32(8),
  COMPLEX_FLOAT64(16);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** The size of a sample; of both parts if it is complex. */
  public int bytes() {
    return bytes;
  }

  public boolean isInteger() {
    return compareTo(INT64) <= 0;
  }

  public boolean isComplex() {
    return compareTo(COMPLEX_INT16) >= 0;
  }
}
