package io.skytile.solvers.internal.plot;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.List;

/** A sheet of cards, each a row of small square pictures under a few lines of text. */
public final class Gallery {
  private static final int COLUMNS = 2;
  private static final int PICTURE = 150;
  private static final int GAP = 4;
  private static final int MARGIN = 20;
  private static final int LINE = 18;

  /** All cards of a sheet have as many lines and pictures. */
  public record Card(List<String> lines, List<BufferedImage> pictures) {}

  private Gallery() {}

  public static BufferedImage draw(String title, List<Card> cards) {
    Card first = cards.isEmpty() ? new Card(List.of(), List.of()) : cards.get(0);
    int cardWidth = first.pictures().size() * (PICTURE + GAP) + MARGIN;
    int cardHeight = first.lines().size() * LINE + PICTURE + MARGIN;
    int top = 2 * MARGIN + LINE;
    BufferedImage sheet =
        Pictures.blank(
            MARGIN + Math.max(COLUMNS * cardWidth, (int) Lettering.width(title) + MARGIN),
            top + (cards.size() + COLUMNS - 1) / COLUMNS * cardHeight);
    Graphics2D graphics = Pictures.smoothGraphics(sheet);
    graphics.setColor(Pictures.INK);
    Lettering.draw(graphics, title, sheet.getWidth() / 2.0, top / 2.0, 0.5);
    for (int i = 0; i < cards.size(); i++) {
      int x = MARGIN + i % COLUMNS * cardWidth;
      int y = top + i / COLUMNS * cardHeight;
      for (String line : cards.get(i).lines()) {
        Lettering.draw(graphics, ending(line, cardWidth - MARGIN), x, y + LINE / 3.0, 0);
        y += LINE;
      }
      for (BufferedImage picture : cards.get(i).pictures()) {
        graphics.drawImage(picture, x, y, PICTURE, PICTURE, null);
        x += PICTURE + GAP;
      }
    }
    graphics.dispose();
    return sheet;
  }

  /** As much of a line's end as fits. */
  private static String ending(String line, int width) {
    String shown = line;
    for (int from = 1; Lettering.width(shown) > width; from++) {
      shown = ".." + line.substring(from);
    }
    return shown;
  }
}
