package io.skytile.cli.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps an archive whose every file earns the same warning from flooding the terminal. */
final class Warnings {
  private static final int FILES_NAMED = 10;

  private Warnings() {}

  /** Of those that differ only in the file before their colon, the first few and a count. */
  static List<String> condensed(List<String> warnings) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    List<String> shown = new ArrayList<>();
    for (String warning : warnings) {
      int colon = warning.indexOf(": ");
      boolean ofFile = colon > 0 && warning.lastIndexOf('/', colon) >= 0;
      if (!ofFile || counts.merge(warning.substring(colon), 1, Integer::sum) <= FILES_NAMED) {
        shown.add(warning);
      }
    }
    counts.forEach(
        (flaw, files) -> {
          if (files > FILES_NAMED) {
            shown.add((files - FILES_NAMED) + " more file(s), which a JSON --report names" + flaw);
          }
        });
    return shown;
  }
}
