package io.skytile.solvers.internal.candidates;

import io.skytile.solvers.internal.ops.subtract.Candidate;
import io.skytile.solvers.internal.ops.subtract.Difference;
import java.awt.image.BufferedImage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A candidate with its pictures, small enough for a line of the ledger.
 *
 * @param greys science, reference and difference, each from its last row to its first
 */
record Triplet(int hdu, float x, float y, float flux, float score, int flags, byte[] greys)
    implements Serializable {
  static final int RADIUS = 12;
  static final int SIDE = 2 * RADIUS + 1;

  /** Those without flags, and then by their absolute score. */
  static final Comparator<Candidate> BEST_FIRST =
      Comparator.<Candidate, Boolean>comparing(one -> one.flags() != 0)
          .thenComparingDouble(one -> -Math.abs(one.score()));

  private static final int AREA = SIDE * SIDE;
  private static final int MISSING = 255;
  private static final int MISSING_COLOUR = 0x3060A0;

  /** Science and reference share one stretch. The difference's is linear, with zero at grey. */
  static Triplet of(int hdu, Candidate candidate, Difference.Cutouts cutouts) {
    byte[] greys = new byte[3 * AREA];
    float brightest = Math.max(largest(cutouts.science()), largest(cutouts.reference()));
    DoubleUnaryOperator root =
        value -> 0.15 + 0.85 * Math.signum(value) * Math.sqrt(Math.abs(value) / brightest);
    float extreme = largest(cutouts.difference());
    paint(cutouts.science(), root, greys, 0);
    paint(cutouts.reference(), root, greys, AREA);
    paint(cutouts.difference(), value -> 0.5 + value / (2 * extreme), greys, 2 * AREA);
    return new Triplet(
        hdu,
        (float) candidate.x(),
        (float) candidate.y(),
        candidate.flux(),
        candidate.score(),
        candidate.flags(),
        greys);
  }

  private static float largest(float[] values) {
    float largest = Float.MIN_NORMAL;
    for (float value : values) {
      largest = Math.abs(value) > largest ? Math.abs(value) : largest;
    }
    return largest;
  }

  private static void paint(float[] values, DoubleUnaryOperator stretch, byte[] greys, int to) {
    for (int i = 0; i < AREA; i++) {
      float value = values[(SIDE - 1 - i / SIDE) * SIDE + i % SIDE];
      double level = Math.max(0, Math.min(1, stretch.applyAsDouble(value)));
      greys[to + i] = (byte) (Float.isNaN(value) ? MISSING : Math.round(level * (MISSING - 1)));
    }
  }

  static Triplet parse(String text) {
    String[] words = text.split(" ", -1);
    return new Triplet(
        Integer.parseInt(words[0]),
        Float.parseFloat(words[1]),
        Float.parseFloat(words[2]),
        Float.parseFloat(words[3]),
        Float.parseFloat(words[4]),
        Integer.parseInt(words[5]),
        Base64.getDecoder().decode(words[6]));
  }

  String text() {
    return Stream.of(hdu, x, y, flux, score, flags, Base64.getEncoder().encodeToString(greys))
        .map(String::valueOf)
        .collect(Collectors.joining(" "));
  }

  Candidate candidate() {
    return new Candidate(x, y, flux, flux / score, score, flags);
  }

  List<BufferedImage> pictures() {
    List<BufferedImage> pictures = new ArrayList<>();
    for (int from = 0; from < greys.length; from += AREA) {
      BufferedImage picture = new BufferedImage(SIDE, SIDE, BufferedImage.TYPE_INT_RGB);
      for (int i = 0; i < AREA; i++) {
        int grey = Byte.toUnsignedInt(greys[from + i]);
        picture.setRGB(i % SIDE, i / SIDE, grey == MISSING ? MISSING_COLOUR : grey * 0x010101);
      }
      pictures.add(picture);
    }
    return pictures;
  }
}
