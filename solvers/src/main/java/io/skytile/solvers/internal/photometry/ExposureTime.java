package io.skytile.solvers.internal.photometry;

import io.skytile.formats.internal.fits.Cards;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the middle of an exposure, as a Modified Julian Date on the header's own time scale. */
final class ExposureTime {
  private static final double SECONDS_IN_DAY = 86_400;
  private static final double MJD_OF_1970 = 40_587;
  private static final double JD_OF_MJD_ZERO = 2_400_000.5;

  /** Each best first. Keep docs/photometry.md equal. */
  private static final List<String> MIDDLE = List.of("MJD-AVG", "MJD-MID", "DATE-AVG");

  private static final List<String> START =
      List.of("MJD-BEG", "MJD-OBS", "MJD_OBS", "EXPSTART", "DATE-BEG", "DATE-OBS", "MJD", "JD");
  private static final List<String> END = List.of("MJD-END", "EXPEND", "DATE-END");
  private static final List<String> LENGTH = List.of("EXPTIME", "EXPOSURE", "XPOSURE");
  private static final List<String> TIME_OF_DAY = List.of("TIME-OBS", "UT", "UTSTART", "TAIHMS");

  private static final Pattern DATE =
      Pattern.compile("(?:(\\d{4})-(\\d\\d)-(\\d\\d)|(\\d\\d)/(\\d\\d)/(\\d\\d))(?:[T ](.+))?");
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:\\.\\d*)?))?Z?");

  private ExposureTime() {}

  /** NaN, with a note, if the header tells no time. */
  static double middle(Cards header, Consumer<String> notes) {
    double middle = first(header, MIDDLE);
    if (!Double.isNaN(middle)) {
      return middle;
    }
    double start = first(header, START);
    if (Double.isNaN(start)) {
      notes.accept("MJD is empty for frames whose header has no MJD-OBS, or DATE-OBS with a time.");
      return start;
    }
    double end = first(header, END);
    if (end >= start) {
      return (start + end) / 2;
    }
    for (String key : LENGTH) {
      if (header.number(key).orElse(-1) >= 0) {
        return start + header.number(key).orElseThrow() / 2 / SECONDS_IN_DAY;
      }
    }
    notes.accept("MJD is the start of the exposure for frames whose header has no EXPTIME.");
    return start;
  }

  private static double first(Cards header, List<String> keys) {
    for (String key : keys) {
      double value = key.startsWith("DATE") ? date(header, key) : header.number(key).orElse(0);
      // Some put the night's number in MJD, which says nothing of the hour.
      if (value > 0 && !(key.equals("MJD") && value == Math.rint(value))) {
        return value > JD_OF_MJD_ZERO ? value - JD_OF_MJD_ZERO : value;
      }
    }
    return Double.NaN;
  }

  private static double date(Cards header, String key) {
    Matcher date = DATE.matcher(header.text(key).orElse("").strip());
    if (!date.matches()) {
      return Double.NaN;
    }
    double hour = date.group(7) == null ? Double.NaN : partOfDay(date.group(7));
    for (String other : key.equals("DATE-OBS") ? TIME_OF_DAY : List.<String>of()) {
      hour = Double.isNaN(hour) ? partOfDay(header.text(other).orElse("")) : hour;
    }
    try {
      LocalDate day =
          date.group(1) != null
              ? LocalDate.of(field(date, 1), field(date, 2), field(date, 3))
              : LocalDate.of(1900 + field(date, 6), field(date, 5), field(date, 4));
      return MJD_OF_1970 + day.toEpochDay() + hour;
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }

  private static double partOfDay(String text) {
    Matcher time = TIME.matcher(text.strip());
    if (!time.matches()) {
      return Double.NaN;
    }
    double seconds = time.group(3) == null ? 0 : Double.parseDouble(time.group(3));
    return (3600 * field(time, 1) + 60 * field(time, 2) + seconds) / SECONDS_IN_DAY;
  }

  private static int field(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }
}
