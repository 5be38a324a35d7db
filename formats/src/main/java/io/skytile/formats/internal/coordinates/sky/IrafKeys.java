package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.sky.Distortion.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads IRAF's WAT cards, which hold the distortions of TNX and ZPX and the polynomial of ZPX. */
final class IrafKeys {
  /** IRAF cuts its text into pieces of this length, and blanks at their ends count. */
  private static final int PIECE = 68;

  private static final Pattern PARAMETER = Pattern.compile("PROJP(\\d{1,2}) *= *(\\S+)");
  private static final Pattern SURFACE = Pattern.compile("(?:LNG|LAT)COR *= *\"([^\"]*)(\"?)");

  /** The kind, two orders, the cross terms and four limits precede a surface's coefficients. */
  private static final int SURFACE_HEAD = 8;

  private static final int MAX_ORDER = 20;
  private static final int CHEBYSHEV = 1;
  private static final int POWERS = 3;
  private static final int FULL_CROSS_TERMS = 1;
  private static final int HALF_CROSS_TERMS = 2;

  private IrafKeys() {}

  static SortedMap<Integer, Double> parameters(WcsKeys keys) throws UnusableWcsException {
    SortedMap<Integer, Double> parameters = new TreeMap<>();
    Matcher found = PARAMETER.matcher(text(keys, 1) + " " + text(keys, 2));
    while (found.find()) {
      parameters.put(Integer.parseInt(found.group(1)), number(found.group(2)));
    }
    return parameters;
  }

  static Distortion distortion(WcsKeys keys) throws UnusableWcsException {
    if (keys.longitudeAxis() != 1) {
      throw UnusableWcsException.unsupported("an IRAF distortion with DEC as the first axis");
    }
    List<Term> xTerms = surface(text(keys, 1));
    List<Term> yTerms = surface(text(keys, 2));
    xTerms.add(new Term(1, 1, 0, 0));
    yTerms.add(new Term(1, 0, 1, 0));
    return new Distortion(xTerms, yTerms);
  }

  private static String text(WcsKeys keys, int axis) {
    StringBuilder text = new StringBuilder();
    for (int piece = 1; ; piece++) {
      String key = String.format(Locale.ROOT, "WAT%d_%03d", axis, piece);
      if (!keys.has(key)) {
        return text.toString();
      }
      text.append(CardText.pad(keys.unstripped(key).toUpperCase(Locale.ROOT), PIECE));
    }
  }

  private static List<Term> surface(String text) throws UnusableWcsException {
    List<Term> terms = new ArrayList<>();
    Matcher found = SURFACE.matcher(text);
    if (!found.find()) {
      return terms;
    }
    String[] words = found.group(1).strip().split(" +", -1);
    double[] values = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      values[i] = number(words[i]);
    }
    if (found.group(2).isEmpty() || values.length <= SURFACE_HEAD) {
      throw damaged();
    }
    double[][] across = basis((int) values[0], (int) values[1], values[4], values[5]);
    double[][] up = basis((int) values[0], (int) values[2], values[6], values[7]);
    List<int[]> pairs = pairs(across.length, up.length, (int) values[3]);
    if (values.length != SURFACE_HEAD + pairs.size()) {
      throw damaged();
    }
    for (int xPower = 0; xPower < across.length; xPower++) {
      for (int yPower = 0; yPower < up.length; yPower++) {
        double sum = 0;
        for (int i = 0; i < pairs.size(); i++) {
          int[] pair = pairs.get(i);
          sum += values[SURFACE_HEAD + i] * across[pair[0]][xPower] * up[pair[1]][yPower];
        }
        if (sum != 0) {
          terms.add(new Term(sum, xPower, yPower, 0));
        }
      }
    }
    return terms;
  }

  /** The degrees in x and y that have a coefficient, in the order of the coefficients. */
  private static List<int[]> pairs(int xOrder, int yOrder, int crossTerms) {
    List<int[]> pairs = new ArrayList<>();
    for (int n = 0; n < yOrder; n++) {
      for (int m = 0; m < xOrder; m++) {
        boolean inHalf = crossTerms == HALF_CROSS_TERMS && m + n < Math.max(xOrder, yOrder);
        if (m == 0 || n == 0 || crossTerms == FULL_CROSS_TERMS || inHalf) {
          pairs.add(new int[] {m, n});
        }
      }
    }
    return pairs;
  }

  /** The Chebyshev, Legendre or plain polynomials on a range, each in powers of the coordinate. */
  private static double[][] basis(int kind, int order, double low, double high)
      throws UnusableWcsException {
    if (kind < CHEBYSHEV || kind > POWERS || order < 1 || order > MAX_ORDER) {
      throw damaged();
    }
    double scale = kind == POWERS ? 1 : 2 / (high - low);
    double shift = kind == POWERS ? 0 : -(high + low) / (high - low);
    double[][] basis = new double[order][order];
    basis[0][0] = 1;
    for (int n = 1; n < order; n++) {
      // Each is (1 + back) times the variable times the last, less back times the one before.
      double back = n == 1 || kind == POWERS ? 0 : kind == CHEBYSHEV ? 1 : (n - 1.0) / n;
      for (int power = 0; power <= n; power++) {
        double raised =
            shift * basis[n - 1][power] + (power == 0 ? 0 : scale * basis[n - 1][power - 1]);
        basis[n][power] = (1 + back) * raised - (n == 1 ? 0 : back * basis[n - 2][power]);
      }
    }
    if (!Arrays.stream(basis[order - 1]).allMatch(Double::isFinite)) {
      throw damaged();
    }
    return basis;
  }

  private static double number(String word) throws UnusableWcsException {
    try {
      return Double.parseDouble(word.replace('D', 'E'));
    } catch (NumberFormatException notANumber) {
      throw damaged();
    }
  }

  private static UnusableWcsException damaged() {
    return new UnusableWcsException("the distortion in the WAT cards is damaged");
  }
}
