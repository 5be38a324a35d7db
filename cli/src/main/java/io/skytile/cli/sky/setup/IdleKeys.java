package io.skytile.cli.sky.setup;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Words the warnings about keys that have had no effect, by how much that matters. */
final class IdleKeys {
  /** Keys of which only these values are implemented. */
  private static final Map<String, String> FIXED =
      new TreeMap<>(
          Map.of(
              "DETECT_TYPE", "CCD",
              "DETECT_MAXAREA", "0",
              "DGEO_TYPE", "NONE",
              "FITS_UNSIGNED", "N.*|F.*",
              "PSF_NMAX", "1"));

  /** They steer the program, or only matter with a key or a column that has its own warning. */
  private static final List<String> HARMLESS =
      words(
          "VERBOSE_TYPE NTHREADS WRITE_XML XML_NAME XSL_URL MAG_GAMMA DGEO_IMAGE FILTER_THRESH"
              + " PATTERN_TYPE SOM_NAME PSFDISPLAY_TYPE ASSOC_NAME ASSOC_DATA ASSOC_PARAMS"
              + " ASSOCCOORD_TYPE ASSOC_RADIUS ASSOC_TYPE ASSOCSELEC_TYPE");

  /** Implemented, but read only for the columns that need them. */
  private static final List<String> FOR_COLUMNS =
      words("SEEING_FWHM STARNNW_NAME PSF_NAME PHOT_PETROPARAMS");

  /** A key is taken for a misspelling of another that this many edits lead to. */
  private static final int MOST_EDITS = 3;

  private final List<String> serious = new ArrayList<>();
  private final List<String> harmless = new ArrayList<>();

  /** Notes a setting that would change the catalogue's numbers. */
  void serious(String setting) {
    serious.add(setting);
  }

  void harmless(String setting) {
    harmless.add(setting);
  }

  /**
   * Takes keys of which all that is implemented has been asked for.
   *
   * @param associates whether a column asks for association, by which SExtractor picks its rows
   */
  void warn(Keys keys, boolean associates, Consumer<String> warnings) {
    FIXED.forEach(
        (key, implemented) -> {
          if (!keys.words(key).stream().allMatch(word -> word.matches(implemented))) {
            serious.add(key + " " + String.join(",", keys.words(key)));
          }
        });
    List<String> real = new ArrayList<>(keys.asked());
    real.addAll(HARMLESS);
    real.addAll(FOR_COLUMNS);
    for (String key : keys.unused()) {
      if (key.startsWith("MEMORY_") || FOR_COLUMNS.contains(key) || isSwitchedOff(keys, key)) {
        continue;
      }
      if (HARMLESS.contains(key)) {
        (associates && key.startsWith("ASSOC") ? serious : harmless).add(key);
      } else {
        String nearest = Collections.min(real, Comparator.comparingInt(known -> edits(key, known)));
        String hint = edits(key, nearest) <= MOST_EDITS ? " Did you mean " + nearest + "?" : "";
        warnings.accept(key + " is no key of SExtractor, and has no effect." + hint);
      }
    }
    if (!serious.isEmpty()) {
      warnings.accept(
          "These keys are not implemented, so numbers may differ from SExtractor's: "
              + String.join(", ", serious)
              + ".");
    }
    if (!harmless.isEmpty()) {
      warnings.accept(
          "Ignored, with no effect on any number: " + String.join(", ", harmless) + ".");
    }
  }

  private static boolean isSwitchedOff(Keys keys, String key) {
    return key.equals("WRITE_XML")
        && keys.words(key).stream().allMatch(word -> word.matches("[NF].*"));
  }

  /** The fewest characters to add, drop or change. */
  private static int edits(String typed, String real) {
    int[] row = IntStream.rangeClosed(0, real.length()).toArray();
    for (int i = 0; i < typed.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < real.length(); j++) {
        int changed = diagonal + (typed.charAt(i) == real.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(changed, 1 + Math.min(row[j], diagonal));
      }
    }
    return row[real.length()];
  }

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }
}
