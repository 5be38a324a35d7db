package io.skytile.solvers.internal.extract.measure;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the device that took an image.
 *
 * @param gain electrons for each unit of flux; 0 leaves photon noise out
 * @param psf null unless a column needs it
 */
public record Camera(double saturation, double gain, @Nullable PsfModel psf)
    implements Serializable {
  public Camera(double saturation, double gain) {
    this(saturation, gain, null);
  }

  public Camera with(PsfModel model) {
    return new Camera(saturation, gain, model);
  }
}
