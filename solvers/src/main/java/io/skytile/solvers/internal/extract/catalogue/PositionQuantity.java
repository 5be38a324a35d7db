package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** One coordinate of one of an object's centres. */
record PositionQuantity(Centre centre, Axis axis) implements Quantity {
  /** Each with its part of the columns' names. */
  enum Centre {
    BARYCENTRE("", "Barycentre"),
    WINDOWED("WIN", "Windowed centre"),
    PEAK("PEAK", "Brightest filtered pixel"),
    PSF("PSF", "Centre of the fitted PSF");

    final String infix;
    private final String words;

    Centre(String infix, String words) {
      this.infix = infix;
      this.words = words;
    }
  }

  /** Only equatorial J2000 coordinates are known, so the world's and the sky's are those. */
  enum Axis {
    X_IMAGE,
    Y_IMAGE,
    ALPHA_J2000,
    DELTA_J2000,
    ALPHA_SKY,
    DELTA_SKY,
    X_WORLD,
    Y_WORLD,
    X_IMAGE_DBL,
    Y_IMAGE_DBL;

    private int index() {
      return ordinal() % 2;
    }

    private boolean isOnSky() {
      return !name().contains("IMAGE");
    }
  }

  static List<Quantity> all() {
    List<Quantity> all = new ArrayList<>();
    for (Centre centre : Centre.values()) {
      for (Axis axis : Axis.values()) {
        if (centre == Centre.BARYCENTRE || !axis.name().endsWith("_DBL")) {
          all.add(new PositionQuantity(centre, axis));
        }
      }
    }
    return all;
  }

  @Override
  public Column column() {
    int cut = axis.name().indexOf('_');
    String name = axis.name().substring(0, cut) + centre.infix + axis.name().substring(cut);
    if (axis.isOnSky()) {
      String words = axis.index() == 0 ? ": right ascension (J2000)" : ": declination (J2000)";
      return new Column(name, Kind.PRECISE, 8, "deg", List.of(), centre.words + words);
    }
    String words = centre.words + (axis.index() == 0 ? " along x" : " along y");
    Kind kind = centre == Centre.PEAK ? Kind.INTEGER : Kind.PRECISE;
    return new Column(name, kind, 5, "pixel", List.of(), words);
  }

  @Override
  public Set<ExtraMeasurement> needs() {
    Set<ExtraMeasurement> needs = EnumSet.noneOf(ExtraMeasurement.class);
    if (centre == Centre.WINDOWED) {
      needs.add(ExtraMeasurement.WINDOW);
    }
    if (centre == Centre.PSF) {
      needs.add(ExtraMeasurement.PSF);
    }
    if (axis.isOnSky()) {
      needs.add(ExtraMeasurement.WCS);
    }
    return needs;
  }

  @Override
  public double value(Row row, int element) {
    boolean first = axis.index() == 0;
    if (axis == Axis.X_IMAGE || axis == Axis.Y_IMAGE || axis.compareTo(Axis.X_IMAGE_DBL) >= 0) {
      return 1 + (first ? row.x(centre) : row.y(centre));
    }
    boolean inWorld = axis == Axis.X_WORLD || axis == Axis.Y_WORLD;
    return (inWorld ? row.inWorld(centre) : row.onSky(centre))[axis.index()];
  }
}
