package io.skytile.formats;

/** An {@link ImageInputFormat} that refuses any file but FITS. */
public final class FitsInputFormat extends ImageInputFormat {
  @Override
  String format() {
    return "FITS";
  }
}
