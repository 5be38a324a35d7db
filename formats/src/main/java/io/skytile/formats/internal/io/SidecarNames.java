package io.skytile.formats.internal.io;

import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of the files that GDAL and other programs keep beside a TIFF or ENVI image. */
public final class SidecarNames {
  private static final Pattern WITHOUT_SIDECARS =
      Pattern.compile("(?is).*\\.(fits?|fts|fz)(\\.(gz|bz2))?");
  private static final Pattern WRITTEN = Pattern.compile("(?is).*\\.(tiff?|img|png|fits?|fts|fz)");

  private SidecarNames() {}

  /** Whether an output of this name is an image. */
  public static boolean isImage(String name) {
    return WRITTEN.matcher(name).matches();
  }

  public static List<String> auxiliary(String image) {
    return List.of(image + ".aux.xml");
  }

  public static List<String> masks(String image) {
    return inBothCases(image, "msk");
  }

  /** In GDAL's order: for a TIFF {@code .tfw}, {@code .tifw} and {@code .wld}. */
  public static List<String> worldFiles(String image) {
    String extension = image.substring(Math.min(image.length(), stem(image).length() + 1));
    if (extension.length() < 2) {
      return inBothCases(stem(image), "wld");
    }
    String ends = extension.substring(0, 1) + extension.charAt(extension.length() - 1);
    return inBothCases(stem(image), ends + "w", extension + "w", "wld");
  }

  public static List<String> projections(String image) {
    return inBothCases(stem(image), "prj");
  }

  /** Files of MapInfo, Erdas and satellite vendors that GDAL takes coordinates from. */
  public static List<String> otherCoordinates(String image) {
    return inBothCases(stem(image), "tab", "aux", "rpb");
  }

  /** All that may change how an image is read. FITS files have none. */
  public static List<String> read(String image) {
    return WITHOUT_SIDECARS.matcher(image).matches()
        ? List.of()
        : Stream.of(auxiliary(image), masks(image), worldFiles(image), projections(image))
            .flatMap(List::stream)
            .toList();
  }

  /**
   * Those of a folder's files that describe an image, and so are wrong once it is replaced. One
   * that is named after the stem stays if it may belong to another file, such as a shapefile.
   */
  public static List<String> stale(String image, NavigableSet<String> folder) {

    Set<String> own =
        new TreeSet<>(
            inBothCases(
                image, "aux.xml", "aux", "ovr", "ovr.aux.xml", "msk", "msk.ovr", "msk.aux.xml"));
    if (image.toLowerCase(Locale.ROOT).endsWith(".img")) {
      own.addAll(inBothCases(image, "hdr"));
    }
    Set<String> ofStem = new TreeSet<>(read(image));
    ofStem.removeAll(own);
    List<String> others =
        folder.subSet(stem(image) + ".", stem(image) + "/").stream()
            .filter(name -> stem(name).equals(stem(image)) && !name.equals(image))
            .filter(name -> !ofStem.contains(name) && !name.matches("(?is).*\\.(hdr|..w|aux)"))
            .toList();
    others.forEach(other -> ofStem.removeAll(read(other)));
    own.addAll(ofStem);
    return own.stream().filter(folder::contains).toList();
  }

  private static String stem(String name) {
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  private static List<String> inBothCases(String base, String... extensions) {
    return Stream.of(extensions)
        .flatMap(each -> Stream.of(each.toLowerCase(Locale.ROOT), each.toUpperCase(Locale.ROOT)))
        .map(extension -> base + "." + extension)
        .distinct()
        .toList();
  }
}
