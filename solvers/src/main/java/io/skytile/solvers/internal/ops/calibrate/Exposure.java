package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.tiling.Window;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What calibration needs of the header of one raw image.
 *
 * @param file as messages show it
 * @param seconds NaN if the header does not tell
 * @param gain in electrons for each ADU
 * @param readNoise in electrons
 * @param saturation of the raw samples; infinite if the header does not tell
 */
public record Exposure(
    String file,
    FrameKind kind,
    Readout readout,
    @Nullable Window overscan,
    double seconds,
    String filter,
    double gain,
    double readNoise,
    double saturation)
    implements Serializable {

  /** The filter of a frame whose header names none. */
  static final String NO_FILTER = "none";

  /** Says why this frame cannot be used. */
  public BadInputException refusal(String reason, String remedy) {
    return new BadInputException(file, reason, remedy);
  }
}
