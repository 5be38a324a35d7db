package io.skytile.solvers.internal.ops.warp;

import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.SamplePacker;
import io.skytile.solvers.internal.ops.OutputType;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Decides how resampled images are stored. They keep their type where that loses nothing, and have
 * a value for missing pixels that no measured one takes.
 *
 * @param keepsValues whether every value of the result is one of the inputs'
 * @param covered whether every pixel of the result is a pixel of an input
 */
public record ResultSamples(
    List<ImageInfo> inputs, OutputType asked, boolean keepsValues, boolean covered) {
  private static final Map<SampleType, SampleType> WIDER =
      Map.of(
          SampleType.UINT8, SampleType.UINT16,
          SampleType.INT8, SampleType.INT16,
          SampleType.UINT16, SampleType.UINT32,
          SampleType.INT16, SampleType.INT32);

  private Encoding own() {
    return inputs.get(0).encoding();
  }

  private static boolean hasBandScales(ImageInfo image) {
    return image.metadata().bands().stream().anyMatch(Band::isScaled);
  }

  private static boolean sameValues(Encoding a, Encoding b) {
    return a.type() == b.type() && a.scale() == b.scale() && a.offset() == b.offset();
  }

  /** Kernels work in float32, so wider samples stay only where they are copied. */
  private boolean keepsType() {
    SampleType type = own().type();
    return (asked.type() == null
            || (asked.type() == type && asked.nodata() == null && !own().isScaled()))
        && !type.isComplex()
        && (keepsValues || type.bytes() <= 2)
        && inputs.stream()
            .allMatch(each -> sameValues(each.encoding(), own()) && !hasBandScales(each));
  }

  private boolean sharesNodata() {
    Number first = own().nodata();
    return first != null
        && inputs.stream().allMatch(each -> first.equals(each.encoding().nodata()));
  }

  /** Whether {@link #describe} depends on the values that the inputs use. */
  public boolean needsRange() {
    SampleType type = own().type();
    return keepsType()
        && WIDER.containsKey(type)
        && !sharesNodata()
        && (keepsValues || type.bytes() == 1);
  }

  /** The first input as it is on another grid. */
  public ImageInfo describe(Grid grid, Metadata metadata, ValueRange range) {
    ImageInfo first = inputs.get(0);
    Encoding encoding =
        keepsType() ? kept(range) : asked.of(first, first.bands(), metadata).encoding();
    Metadata described = grid.describe(metadata.unscaled());
    return new ImageInfo(
        first.file(),
        first.index(),
        first.name(),
        Math.max(2, first.axes()),
        grid.bounds().width(),
        grid.bounds().height(),
        first.bands(),
        encoding,
        keepsValues && encoding.type().isInteger()
            ? described.withColour(metadata.colour())
            : described);
  }

  private Encoding kept(ValueRange range) {
    SampleType type = own().type();
    if (sharesNodata() || (covered && !range.hasMissing())) {
      return own();
    }
    if (!type.isInteger()) {
      return new Encoding(type, own().scale(), own().offset(), null);
    }
    boolean highest = SampleBytes.isUnsigned(type);
    if (range.hasLeast() && range.hasMost()) {
      type = asked.type() == null ? WIDER.getOrDefault(type, type) : type;
    } else if (highest ? range.hasMost() : range.hasLeast()) {
      highest = !highest;
    }
    long missing = highest ? SampleBytes.most(type) : SampleBytes.least(type);
    return new Encoding(type, own().scale(), own().offset(), missing);
  }

  /** Whether the inputs' stored samples can go into a result as they are. */
  public boolean copiesStored(Encoding result) {
    return keepsValues
        && keepsType()
        && sameValues(result, own())
        && (own().type().bytes() > 2 || sharesNodata() || asked.type() == null);
  }

  /** What the user should know of a result's samples. */
  public List<String> warnings(Encoding result) {
    SampleType type = own().type();
    if (type.isComplex()) {
      return List.of("Complex samples were resampled as their moduli.");
    }
    if (keepsType() && result.type() != type) {
      String name = SampleBytes.name(type);
      return List.of(
          ("The pixels reach both ends of %s, which leaves no value for missing ones, so the result"
                  + " is %s. To keep the type, give --type %s --nodata VALUE.")
              .formatted(name, SampleBytes.name(result.type()), name));
    }
    boolean precise =
        inputs.stream().anyMatch(each -> each.encoding().type() == SampleType.FLOAT64);
    return precise && !copiesStored(result)
        ? List.of("Values of float64 were resampled with the 7 digits of float32.")
        : List.of();
  }

  /** Fills the start of an array with so many stored samples that mean missing. */
  public static void fillMissing(ImageInfo image, byte[] samples, int count) throws IOException {
    Encoding encoding = image.encoding();
    int size = encoding.type().bytes();
    if (encoding.nodata() != null || !encoding.type().isInteger()) {
      new SamplePacker(image.file(), encoding).pack(new float[] {Float.NaN}, 0, 1, samples, 0);
      for (int done = size; done < count * size; done *= 2) {
        System.arraycopy(samples, 0, samples, done, Math.min(done, count * size - done));
      }
    }
  }
}
