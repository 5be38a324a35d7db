package io.skytile.formats.internal.envi;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.internal.grid.RowLayout;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** ENVI, interleaved by line: a run is then one piece of the file, however many bands it has. */
public final class EnviEncoder implements ImageEncoder {
  private static final long serialVersionUID = 1;

  private final String headerName;
  private final ImageSpec spec;
  private final int dataType;

  public EnviEncoder(String name, ImageSpec spec) throws OutputException {
    this.headerName = headerName(name.substring(name.lastIndexOf('/') + 1));
    this.spec = spec;
    this.dataType = dataType(name, spec.encoding().type());
  }

  /** The name of the header that is written beside a data file. */
  public static String headerName(String dataName) {
    return dataName.substring(0, dataName.lastIndexOf('.')) + ".hdr";
  }

  private static int dataType(String name, SampleType type) throws OutputException {
    Integer code = EnviHeader.DATA_TYPES.get(type);
    if (code == null) {
      throw new OutputException(
          name, "ENVI cannot hold " + SampleBytes.name(type) + " samples", "Write GeoTIFF (.tif).");
    }
    return code;
  }

  @Override
  public RowLayout fixedLayout() {
    return new RowLayout(0, spec.bandRowBytes() * spec.bands(), spec.height(), 1);
  }

  @Override
  public RunEncoder open(int firstRow, int rows) {
    int lineBytes = Math.toIntExact(fixedLayout().rowBytes());
    return (row, count, samples, sink) -> sink.write(0, samples, 0, lineBytes);
  }

  @Override
  public Envelope envelope(List<EncodedRun> runs) {
    byte[] header = header().getBytes(StandardCharsets.UTF_8);
    return new Envelope(new byte[0], new byte[0], Map.of(headerName, header));
  }

  private String header() {
    StringBuilder text = new StringBuilder("ENVI\n");
    text.append("samples = ").append(spec.width()).append('\n');
    text.append("lines = ").append(spec.height()).append('\n');
    text.append("bands = ").append(spec.bands()).append('\n');
    text.append("header offset = 0\nfile type = ENVI Standard\n");
    text.append("data type = ").append(dataType).append('\n');
    text.append("interleave = ").append(spec.bands() == 1 ? "bsq" : "bil").append('\n');
    text.append("byte order = 0\n");
    Encoding encoding = spec.encoding();
    Number nodata = encoding.nodata();
    if (nodata != null) {
      text.append("data ignore value = ").append(number(encoding.type(), nodata)).append('\n');
    }
    return text + EnviMetadata.format(spec.metadata(), encoding, spec.bands());
  }

  private static String number(SampleType type, Number value) {
    if (type.isInteger()) {
      long whole = value.longValue();
      return type == SampleType.UINT64 ? Long.toUnsignedString(whole) : Long.toString(whole);
    }
    return Double.toString(value.doubleValue()).replace("NaN", "nan").replace("Infinity", "inf");
  }
}
