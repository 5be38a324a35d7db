package io.skytile.formats.internal.write;

import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.registry.ImageFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A format, a codec and a sample type, and whether the documentation allows them together. */
record Pairing(ImageFormat format, Codec codec, SampleType type) {
  private static final Set<SampleType> NOT_IN_ENVI =
      Set.of(SampleType.INT8, SampleType.COMPLEX_INT16, SampleType.COMPLEX_INT32);

  static List<Pairing> all() {
    List<Pairing> all = new ArrayList<>();
    for (ImageFormat format : ImageFormat.values()) {
      for (Codec codec : Codec.values()) {
        for (SampleType type : SampleType.values()) {
          if (codec != Codec.DEFAULT && format.takes(codec)) {
            all.add(new Pairing(format, codec, type));
          }
        }
      }
    }
    return all;
  }

  boolean isAllowed() {
    return switch (format) {
      case FITS ->
          type.isInteger()
              ? type.bytes() <= 4 || codec == Codec.NONE
              : !type.isComplex() && codec != Codec.RICE;
      case TIFF -> true;
      case ENVI -> !NOT_IN_ENVI.contains(type);
      case PNG -> type == SampleType.UINT8 || type == SampleType.UINT16;
    };
  }

  String fileName(int bands) {
    return SampleBytes.name(type) + "-" + bands + "-" + codec + format.extension();
  }
}
