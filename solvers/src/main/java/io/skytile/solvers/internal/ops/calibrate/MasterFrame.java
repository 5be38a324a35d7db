package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.StoredImages;
import java.io.IOException;
import java.io.Serializable;

/**
 * A master frame of one chip.
 *
 * @param path of its file, qualified
 * @param isNew whether this run makes it, which may fail
 */
public record MasterFrame(MasterFrame.Use use, String path, boolean isNew) implements Serializable {

  /**
   * Which frames a master is for. A run has one master for each use.
   *
   * @param filter of a flat; else empty
   * @param holdsBias whether it is a dark from which no master bias was subtracted
   * @param seconds the only exposure that a dark fits, since it holds the whole bias level; else
   *     NaN
   */
  public record Use(
      FrameKind kind, Readout readout, String filter, boolean holdsBias, double seconds)
      implements Serializable {

    /** Cameras record the time that the shutter took, which varies a little. */
    private static final double SAME_SECONDS = 1e-3;

    /** Whether the exposure time is no obstacle. */
    public boolean fits(double exposure) {
      return Double.isNaN(seconds) || Math.abs(exposure - seconds) <= SAME_SECONDS * seconds;
    }

    /** Such as "flat r" or "dark 60 s". */
    public String words() {
      return kind.word()
          + (filter.isEmpty() ? "" : " " + filter)
          + (Double.isNaN(seconds) ? "" : " " + Numbers.format(seconds) + " s");
    }
  }

  /** The master's pixels. A fault is reported as that of the frame which needs them. */
  ImageSource open(StoredImages files, Exposure frame) throws IOException {
    try {
      return files.open(path, 0);
    } catch (BadInputException unreadable) {
      throw isNew
          ? frame.refusal(
              "it lacks a master " + use.words() + ", as none of the frames for that could be used",
              "Add good ones, or give --masters.")
          : frame.refusal(
              "its master " + unreadable.file() + " is not usable: " + unreadable.reason(),
              "Make the masters again.");
    }
  }
}
