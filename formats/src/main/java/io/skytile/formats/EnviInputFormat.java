package io.skytile.formats;

/** An {@link ImageInputFormat} that refuses any file but ENVI. */
public final class EnviInputFormat extends ImageInputFormat {
  @Override
  String format() {
    return "ENVI";
  }
}
