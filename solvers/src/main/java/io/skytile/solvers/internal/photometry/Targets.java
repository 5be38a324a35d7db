package io.skytile.solvers.internal.photometry;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.RelativeGrid;
import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.stamps.Catalog;
import io.skytile.solvers.internal.stamps.SkyCircle;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The positions to measure: a catalogue's, in a form that is small enough to go to every task. */
public final class Targets implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * The rows of the catalogue, from 1, that lie on one frame, with their pixel positions from 0.
   */
  record OnFrame(int[] ids, double[] x, double[] y) implements Serializable {
    int size() {
      return ids.length;
    }

    /** Those at these places of the arrays. */
    OnFrame select(int[] places) {
      OnFrame some =
          new OnFrame(new int[places.length], new double[places.length], new double[places.length]);
      for (int i = 0; i < places.length; i++) {
        some.ids[i] = ids[places[i]];
        some.x[i] = x[places[i]];
        some.y[i] = y[places[i]];
      }
      return some;
    }
  }

  private final String name;

  /** As {@link WorldMapping#world} names it; empty for the pixels of whichever frame. */
  private final String world;

  /** Two coordinates for each row. */
  private final double[] places;

  /** The unit vector of each row, on the sky. */
  private final double[] directions;

  private Targets(String name, String world, double[] places) {
    this.name = name;
    this.world = world;
    this.places = places;
    this.directions = new double[world.equals(SkyProjection.WORLD) ? 3 * size() : 0];
    for (int row = 0; 3 * row < directions.length; row++) {
      double[] direction = SkyCircle.direction(places[2 * row], places[2 * row + 1]);
      System.arraycopy(direction, 0, directions, 3 * row, 3);
    }
  }

  /**
   * The sky positions, if the catalogue has any; else its pixel positions.
   *
   * @param pixelsOf the image on which the pixel positions count, if they are to follow its WCS
   */
  public static Targets of(Catalog catalog, @Nullable ImageInfo pixelsOf) throws BadInputException {
    if (pixelsOf != null && !catalog.hasPixels()) {
      throw new BadInputException(
          catalog.name(), "it has no pixel positions", "Drop --pixels-of, or add --pixel-columns.");
    }
    WorldMapping mapping = pixelsOf == null ? null : WorldMapping.required(pixelsOf);
    boolean onSky =
        mapping == null
            && catalog.rows().stream().anyMatch(row -> Double.isFinite(row.ra() + row.dec()));
    double[] places = new double[2 * catalog.rows().size()];
    for (Catalog.Row row : catalog.rows()) {
      if (onSky && Math.abs(row.dec()) > 90) {
        throw new BadInputException(
            catalog.name(),
            "row " + row.number() + " has a declination of " + row.dec(),
            "Give degrees, or take the pixel positions with --pixel-columns.");
      }
      double[] place = onSky ? new double[] {row.ra(), row.dec()} : new double[] {row.x(), row.y()};
      place = mapping == null ? place : mapping.toWorld(row.x(), row.y());
      System.arraycopy(place, 0, places, 2 * (row.number() - 1), 2);
    }
    String world = mapping != null ? mapping.world() : onSky ? SkyProjection.WORLD : "";
    Targets targets = new Targets(catalog.name(), world, places);
    if (targets.empty() == targets.size()) {
      throw new BadInputException(
          catalog.name(), "it holds no position", "Give a catalogue with at least one row.");
    }
    return targets;
  }

  String name() {
    return name;
  }

  public int size() {
    return places.length / 2;
  }

  /** How many rows have no position. */
  int empty() {
    int count = 0;
    for (int row = 0; row < size(); row++) {
      count += Double.isFinite(places[2 * row] + places[2 * row + 1]) ? 0 : 1;
    }
    return count;
  }

  /** Those whose centres lie on a pixel of the image. */
  OnFrame on(ImageInfo image, Consumer<String> notes) throws BadInputException {
    WorldMapping mapping = mapping(image, notes);
    Window bounds = image.bounds();
    SkyCircle field =
        mapping instanceof SkyProjection sky ? SkyCircle.around(sky, bounds, 1) : null;
    int[] ids = new int[0];
    double[] x = new double[0];
    double[] y = new double[0];
    int count = 0;
    double[] pixel = new double[2];
    for (int row = 0; row < size(); row++) {
      if (field != null && !field.mayHold(directions, 3 * row)) {
        continue;
      }
      System.arraycopy(places, 2 * row, pixel, 0, 2);
      pixel = mapping == null ? pixel : mapping.toPixel(pixel[0], pixel[1]);
      if (isWithin(pixel[0], bounds.width()) && isWithin(pixel[1], bounds.height())) {
        if (count == ids.length) {
          ids = Arrays.copyOf(ids, 2 * count + 1);
          x = Arrays.copyOf(x, ids.length);
          y = Arrays.copyOf(y, ids.length);
        }
        ids[count] = row + 1;
        x[count] = pixel[0];
        y[count++] = pixel[1];
      }
    }
    return new OnFrame(Arrays.copyOf(ids, count), Arrays.copyOf(x, count), Arrays.copyOf(y, count));
  }

  private static boolean isWithin(double coordinate, int pixels) {
    return coordinate >= -0.5 && coordinate < pixels - 0.5;
  }

  private @Nullable WorldMapping mapping(ImageInfo image, Consumer<String> notes)
      throws BadInputException {
    StringBuilder whyNot = new StringBuilder();
    WorldMapping mapping = WorldMapping.of(image.metadata(), whyNot::append).orElse(null);
    if (world.isEmpty()) {
      if (mapping instanceof RelativeGrid) {
        notes.accept(
            "Pixel positions are the same on every frame. To follow the frames' alignment, name the"
                + " image that they count on with --pixels-of.");
      }
      return null;
    }
    if (mapping == null || !mapping.world().equals(world)) {
      throw new BadInputException(
          image.file(),
          "positions on %s cannot be placed on HDU %d, as %s"
              .formatted(
                  world, image.index(), mapping == null ? whyNot : "it lies on " + mapping.world()),
          "Give it a WCS, or take pixel positions with --pixel-columns.");
    }
    return mapping;
  }
}
