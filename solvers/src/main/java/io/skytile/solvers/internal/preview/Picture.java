package io.skytile.solvers.internal.preview;

import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.SampleType;
import java.util.List;

/** Red, green, blue and opacity bytes, with rows in the image's order. */
final class Picture {
  private static final int[] MARK_ON_GREY = {255, 70, 50};
  private static final int[] MARK_ON_COLOUR = {255, 255, 0};

  private final View view;
  private final byte[][] planes;
  private boolean coloured;
  private boolean transparent;

  /** Stretches the reduced channels, which it overwrites. */
  Picture(View view, ImageInfo image, float[][] channels, PreviewSettings settings) {
    this.view = view;
    this.planes = new byte[4][view.width() * view.height()];
    this.coloured = view.bands().size() == 3 || !view.palette().isEmpty();
    hideTransparent(channels);
    if (view.palette().isEmpty()) {
      for (int channel = 0; channel < view.bands().size(); channel++) {
        stretch(channels[channel], image, settings);
      }
    }
    boolean inverted = image.metadata().colour().model() == Colour.Model.MIN_IS_WHITE;
    boolean byteAlpha = view.alphaBand() >= 0 && image.encoding().fileType() == SampleType.UINT8;
    for (int i = 0; i < planes[0].length; i++) {
      boolean shown = false;
      for (int plane = 0; plane < 3; plane++) {
        float value = channels[plane % view.bands().size()][i];
        if (!Float.isNaN(value)) {
          shown = true;
          planes[plane][i] = level(inverted ? 255 - value : value, plane);
        }
      }
      int opacity = !shown ? 0 : byteAlpha ? Math.round(channels[channels.length - 1][i]) : 255;
      planes[3][i] = (byte) opacity;
      transparent |= opacity < 255;
    }
  }

  /** What lies under full transparency must not sway the stretch. */
  private void hideTransparent(float[][] channels) {
    float[] opacity = channels[channels.length - 1];
    for (int channel = 0; view.alphaBand() >= 0 && channel < view.bands().size(); channel++) {
      for (int i = 0; i < opacity.length; i++) {
        channels[channel][i] = opacity[i] > 0 ? channels[channel][i] : Float.NaN;
      }
    }
  }

  private void stretch(float[] values, ImageInfo image, PreviewSettings settings) {
    List<Double> range = settings.range();
    Stretch stretch = settings.stretch();
    boolean readyToShow =
        image.metadata().colour().model() == Colour.Model.RGB
            && image.encoding().fileType() == SampleType.UINT8
            && !image.encoding().isScaled();
    if (stretch == null && range.isEmpty() && readyToShow) {
      return;
    }
    if (stretch == null) {
      stretch = view.sky() && range.isEmpty() ? Stretch.ASINH : Stretch.LINEAR;
    }
    stretch.apply(
        values,
        range.isEmpty()
            ? stretch.measure(values)
            : Stretch.Limits.between(range.get(0), range.get(1)));
  }

  private byte level(float value, int plane) {
    int whole = Math.round(value);
    if (view.palette().isEmpty()) {
      return (byte) whole;
    }
    boolean listed = whole >= 0 && whole < view.palette().size();
    return (byte) (listed ? view.palette().get(whole) >> (16 - 8 * plane) : 0);
  }

  /** Lays the outlines over the picture. */
  void draw(Outlines outlines) {
    int[] mark = view.bands().size() == 3 ? MARK_ON_COLOUR : MARK_ON_GREY;
    for (int i = 0; i < planes[0].length; i++) {
      int cover = outlines.cover(i);
      for (int plane = 0; cover > 0 && plane < planes.length; plane++) {
        int ink = plane < mark.length ? mark[plane] : 255;
        planes[plane][i] = (byte) ((cover * ink + (255 - cover) * (planes[plane][i] & 255)) / 255);
      }
    }
    coloured = true;
  }

  /** As few as will do: grey or colour, and opacity only if something is missing. */
  int bands() {
    return (coloured ? 3 : 1) + (transparent ? 1 : 0);
  }

  /** Fills {@code out} with a row of the picture, counted from its top, band after band. */
  void copyRow(int y, byte[] out) {
    int from = (view.sky() ? view.height() - 1 - y : y) * view.width();
    for (int band = 0; band < bands(); band++) {
      byte[] plane = planes[transparent && band == bands() - 1 ? 3 : band];
      System.arraycopy(plane, from, out, band * view.width(), view.width());
    }
  }
}
