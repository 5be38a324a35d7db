package io.skytile.formats.internal.image;

import java.util.regex.Pattern;

/** Takes the names of image files apart. */
public final class ImageFileNames {
  private static final Pattern WRAPPER = Pattern.compile("(?i)(\\.fz)?(\\.gz|\\.bz2)?$");
  private static final Pattern EXTENSION =
      Pattern.compile("(?i)\\.(fits?|fts|tiff?|img|dat|raw|bin|bsq|bil|bip|hdr|png)$");

  private ImageFileNames() {}

  /** A file's name without the extensions of its format and its compression. */
  public static String stem(String name) {
    String stem = EXTENSION.matcher(unwrapped(name)).replaceFirst("");
    return stem.isEmpty() ? name : stem;
  }

  /** A name without the extensions of its compression. */
  public static String unwrapped(String name) {
    return WRAPPER.matcher(name).replaceFirst("");
  }
}
