package io.skytile.formats.internal.coordinates;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where an image lies on a map.
 *
 * @param rpc the 92 numbers of a rational polynomial camera model in TIFF's order, or none
 */
public record Georeference(
    @Nullable Affine transform, List<ControlPoint> controlPoints, Crs crs, List<Double> rpc)
    implements Serializable {
  public static final Georeference NONE = new Georeference(null, List.of(), Crs.NONE, List.of());
  public static final int RPC_LENGTH = 92;

  private static final int RPC_ROW_OFFSET = 2;
  private static final int RPC_COLUMN_OFFSET = 3;

  public Georeference {
    controlPoints = List.copyOf(controlPoints);
    rpc = rpc.size() == RPC_LENGTH ? List.copyOf(rpc) : List.of();
  }

  /** For a crop whose first pixel is this image's (dx, dy). */
  public Georeference shifted(double dx, double dy) {
    List<Double> camera = new ArrayList<>(rpc);
    if (!camera.isEmpty()) {
      camera.set(RPC_ROW_OFFSET, camera.get(RPC_ROW_OFFSET) - dy);
      camera.set(RPC_COLUMN_OFFSET, camera.get(RPC_COLUMN_OFFSET) - dx);
    }
    return new Georeference(
        transform == null ? null : transform.shifted(dx, dy),
        controlPoints.stream().map(point -> point.shifted(dx, dy)).toList(),
        crs,
        camera);
  }

  public Georeference withCrs(Crs other) {
    return new Georeference(transform, controlPoints, other, rpc);
  }

  /** Whether it ties pixels to any coordinates. */
  public boolean isOnMap() {
    return transform != null || !controlPoints.isEmpty();
  }

  /** With another's parts in place of those that this one lacks. */
  public Georeference orElse(Georeference other) {
    Georeference grid = isOnMap() ? this : other;
    return new Georeference(
        grid.transform,
        grid.controlPoints,
        crs.isStated() || (!other.crs.isStated() && !crs.equals(Crs.NONE)) ? crs : other.crs,
        rpc.isEmpty() ? other.rpc : rpc);
  }
}
