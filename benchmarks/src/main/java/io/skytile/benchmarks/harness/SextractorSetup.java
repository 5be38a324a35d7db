package io.skytile.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Sets SExtractor up to do the work of skytile's defaults. */
public final class SextractorSetup {
  private SextractorSetup() {}

  /** Returns the file for its -c. */
  public static Path write(Scratch scratch) throws IOException {
    Files.writeString(scratch.resolve("default.conv"), "CONV NORM\n1 2 1\n2 4 2\n1 2 1\n");
    Files.writeString(
        scratch.resolve("default.param"),
        ("NUMBER X_IMAGE Y_IMAGE A_IMAGE B_IMAGE THETA_IMAGE FLUX_ISO FLUX_APER FLUXERR_APER"
                + " KRON_RADIUS FLUX_AUTO FLUXERR_AUTO FLAGS\n")
            .replace(' ', '\n'));
    Files.write(
        scratch.resolve("default.sex"),
        List.of(
            "PARAMETERS_NAME " + scratch.resolve("default.param"),
            "FILTER_NAME " + scratch.resolve("default.conv"),
            "DETECT_MINAREA 5",
            "PHOT_APERTURES 10",
            "MASK_TYPE NONE",
            "MEMORY_PIXSTACK 1000000",
            "NTHREADS 1",
            "VERBOSE_TYPE QUIET"));
    return scratch.resolve("default.sex");
  }
}
