package io.skytile.solvers.internal.preview;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to draw a picture.
 *
 * @param maxSize the longest side in pixels; a larger image is reduced by a whole factor
 * @param bands 0-based: one for grey, or red, green and blue; none to have them chosen
 * @param range the values drawn black and white; none to have them measured
 * @param catalog the name of a catalogue whose sources get ellipses
 * @param ellipseScale multiplies A_IMAGE and B_IMAGE
 */
public record PreviewSettings(
    int maxSize,
    List<Integer> bands,
    @Nullable Stretch stretch,
    List<Double> range,
    @Nullable String catalog,
    double ellipseScale) {
  public static final int DEFAULT_SIZE = 2048;
  public static final double DEFAULT_ELLIPSE_SCALE = 3;

  /** The defaults, with a catalogue or without. */
  public static PreviewSettings withCatalog(@Nullable String catalog) {
    return new PreviewSettings(
        DEFAULT_SIZE, List.of(), null, List.of(), catalog, DEFAULT_ELLIPSE_SCALE);
  }
}
