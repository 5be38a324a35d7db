package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.coordinates.sky.Distortion.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the SIP and TPV conventions, and refuses distortions that nothing else reads. */
final class DistortionKeys {
  private static final Pattern SIP_TERM = Pattern.compile("[AB]_(\\d{1,2})_(\\d{1,2})");
  private static final List<String> OTHER_KEYS =
      List.of("CPDIS1", "CPDIS2", "CQDIS1", "CQDIS2", "D2IMDIS1", "D2IMDIS2");

  private static final int TPV_DEGREE = 7;

  /** By PV index, in the axis's own coordinate x and the other axis's y. */
  private static final List<Term> TPV_TERMS = tpvTerms();

  private DistortionKeys() {}

  static void refuseOthers(WcsKeys keys) throws UnusableWcsException {
    for (String key : OTHER_KEYS) {
      if (keys.has(key) && (key.startsWith("CQ") || !keys.text(key).equals("LOOKUP"))) {
        throw UnusableWcsException.unsupported(
            "the " + keys.text(key) + " distortion (" + key + ")");
      }
    }
  }

  /** Null if the header has no SIP term. */
  static @Nullable Distortion sip(WcsKeys keys) throws UnusableWcsException {
    if (!keys.has("A_ORDER") && !keys.has("B_ORDER")) {
      return null;
    }
    List<Term> xTerms = sipTerms(keys, "A_");
    List<Term> yTerms = sipTerms(keys, "B_");
    if (xTerms.isEmpty() && yTerms.isEmpty()) {
      return null;
    }
    if (keys.number("A_ORDER") < 2 || keys.number("B_ORDER") < 2) {
      throw UnusableWcsException.unsupported("a SIP distortion with A_ORDER or B_ORDER below 2");
    }
    keys.undisputedNumber("CRPIX1");
    keys.undisputedNumber("CRPIX2");
    xTerms.add(new Term(1, 1, 0, 0));
    yTerms.add(new Term(1, 0, 1, 0));
    return new Distortion(xTerms, yTerms);
  }

  private static List<Term> sipTerms(WcsKeys keys, String prefix) throws UnusableWcsException {
    double order = keys.undisputedNumber(prefix + "ORDER");
    List<Term> terms = new ArrayList<>();
    for (String key : keys.names()) {
      Matcher powers = key.startsWith(prefix) ? SIP_TERM.matcher(key) : null;
      if (powers != null && powers.matches()) {
        int xPower = Integer.parseInt(powers.group(1));
        int yPower = Integer.parseInt(powers.group(2));
        double coefficient = xPower + yPower <= order ? keys.undisputedNumber(key) : 0;
        if (coefficient != 0) {
          terms.add(new Term(coefficient, xPower, yPower, 0));
        }
      }
    }
    return terms;
  }

  /** Null if the header has no PV term. */
  static @Nullable Distortion tpv(WcsKeys keys) throws UnusableWcsException {
    if (keys.row("PV", 1).isEmpty() && keys.row("PV", 2).isEmpty()) {
      return null;
    }
    if (keys.longitudeAxis() != 1) {
      // Programs disagree on which coordinate each polynomial then takes first.
      throw UnusableWcsException.unsupported("TPV with DEC as the first axis");
    }
    return new Distortion(
        tpvTerms(keys, 1), tpvTerms(keys, 2).stream().map(Term::swapped).toList());
  }

  private static List<Term> tpvTerms(WcsKeys keys, int axis) throws UnusableWcsException {
    SortedMap<Integer, Double> row = keys.row("PV", axis);
    if (!row.containsKey(1)) {
      // The convention takes it for 1, and WCSLIB for 0.
      throw new UnusableWcsException("the TPV distortion lacks PV" + axis + "_1");
    }
    if (row.lastKey() >= TPV_TERMS.size()) {
      throw UnusableWcsException.unsupported("the TPV term PV" + axis + "_" + row.lastKey());
    }
    List<Term> terms = new ArrayList<>();
    row.forEach(
        (index, coefficient) -> {
          Term shape = TPV_TERMS.get(index);
          if (coefficient != 0) {
            terms.add(new Term(coefficient, shape.xPower(), shape.yPower(), shape.radiusPower()));
          }
        });
    return terms;
  }

  private static List<Term> tpvTerms() {
    List<Term> terms = new ArrayList<>();
    for (int degree = 0; degree <= TPV_DEGREE; degree++) {
      for (int yPower = 0; yPower <= degree; yPower++) {
        terms.add(new Term(1, degree - yPower, yPower, 0));
      }
      if (degree % 2 == 1) {
        terms.add(new Term(1, 0, 0, degree));
      }
    }
    return List.copyOf(terms);
  }
}
