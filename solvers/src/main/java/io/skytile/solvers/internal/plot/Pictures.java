package io.skytile.solvers.internal.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Puts charts and pictures together on one sheet. */
public final class Pictures {
  static final Color INK = new Color(0x222222);

  private static final int TITLE_HEIGHT = 44;
  private static final int MARGIN = 16;
  private static final int WIDEST_PANEL = 800;

  private Pictures() {}

  /** A white sheet. */
  public static BufferedImage blank(int width, int height) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    graphics.dispose();
    return image;
  }

  /** A picture under a title, scaled to stand beside a {@link LineChart}. */
  public static BufferedImage panel(String title, BufferedImage picture) {
    double scale =
        Math.min(
            (LineChart.HEIGHT - TITLE_HEIGHT - MARGIN) / (double) picture.getHeight(),
            WIDEST_PANEL / (double) picture.getWidth());
    // A whole factor keeps all pixels one size.
    scale = scale >= 2 ? Math.floor(scale) : scale;
    int width = Math.max(1, (int) (scale * picture.getWidth()));
    int height = Math.max(1, (int) (scale * picture.getHeight()));
    BufferedImage panel =
        blank(Math.max(width, (int) Lettering.width(title)) + 2 * MARGIN, LineChart.HEIGHT);
    Graphics2D graphics = smoothGraphics(panel);
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION,
        scale >= 2
            ? RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR
            : RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    graphics.drawImage(picture, (panel.getWidth() - width) / 2, TITLE_HEIGHT, width, height, null);
    graphics.setColor(INK);
    Lettering.draw(graphics, title, panel.getWidth() / 2.0, TITLE_HEIGHT / 2.0, 0.5);
    graphics.dispose();
    return panel;
  }

  /** Says which number each colour stands for, beside a {@link #panel}. */
  public static BufferedImage key(String title, SortedMap<Integer, Integer> colours) {
    BufferedImage key = blank((int) Lettering.width(title) + 5 * MARGIN, LineChart.HEIGHT);
    Graphics2D graphics = smoothGraphics(key);
    graphics.setColor(INK);
    Lettering.draw(graphics, title, MARGIN, TITLE_HEIGHT / 2.0, 0);
    int top = TITLE_HEIGHT;
    for (Map.Entry<Integer, Integer> entry : colours.entrySet()) {
      graphics.setColor(new Color(entry.getValue()));
      graphics.fillRect(MARGIN, top, MARGIN, MARGIN);
      graphics.setColor(INK);
      Lettering.draw(graphics, entry.getKey().toString(), 2.5 * MARGIN, top + MARGIN / 2.0, 0);
      top += MARGIN * 3 / 2;
    }
    graphics.dispose();
    return key;
  }

  public static BufferedImage sideBySide(BufferedImage... images) {
    BufferedImage sheet =
        blank(
            Arrays.stream(images).mapToInt(BufferedImage::getWidth).sum(),
            Arrays.stream(images).mapToInt(BufferedImage::getHeight).reduce(1, Math::max));
    Graphics2D graphics = sheet.createGraphics();
    int left = 0;
    for (BufferedImage image : images) {
      graphics.drawImage(image, left, 0, null);
      left += image.getWidth();
    }
    graphics.dispose();
    return sheet;
  }

  /** Pictures of one size, row after row. */
  public static BufferedImage grid(List<BufferedImage> images, int mostInRow) {
    int inRow = Math.min(mostInRow, images.size());
    int width = images.get(0).getWidth();
    int height = images.get(0).getHeight();
    BufferedImage sheet = blank(inRow * width, (images.size() + inRow - 1) / inRow * height);
    Graphics2D graphics = sheet.createGraphics();
    for (int i = 0; i < images.size(); i++) {
      graphics.drawImage(images.get(i), i % inRow * width, i / inRow * height, null);
    }
    graphics.dispose();
    return sheet;
  }

  public static byte[] png(BufferedImage image) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", stream);
    }
    return bytes.toByteArray();
  }

  static Graphics2D smoothGraphics(BufferedImage image) {
    Graphics2D graphics = image.createGraphics();
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    return graphics;
  }
}
