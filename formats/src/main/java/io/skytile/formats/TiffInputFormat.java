package io.skytile.formats;

/** An {@link ImageInputFormat} that refuses any file but TIFF. */
public final class TiffInputFormat extends ImageInputFormat {
  @Override
  String format() {
    return "TIFF";
  }
}
