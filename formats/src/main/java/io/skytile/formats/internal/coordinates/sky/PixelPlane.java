package io.skytile.formats.internal.coordinates.sky;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * From pixels to the plane of projection, in the order of WCSLIB: SIP, the matrix, TPV, the scale.
 *
 * @param origin the reference pixel, counted from 0
 * @param scale takes the header's two axes to radians of longitude and latitude, in that order
 */
record PixelPlane(
    Point origin, @Nullable PlaneMap sip, Matrix matrix, @Nullable Distortion tpv, Matrix scale)
    implements Serializable {

  Point toPlane(Point pixel) {
    Point offset = new Point(pixel.x() - origin.x(), pixel.y() - origin.y());
    Point turned = matrix.times(sip == null ? offset : sip.apply(offset));
    return scale.times(tpv == null ? turned : tpv.apply(turned));
  }

  Point toPixel(Point point) {
    Point unscaled = scale.solve(point);
    Point distorted = matrix.solve(tpv == null ? unscaled : tpv.undo(unscaled));
    Point offset = sip == null ? distorted : sip.undo(distorted);
    return new Point(origin.x() + offset.x(), origin.y() + offset.y());
  }
}
