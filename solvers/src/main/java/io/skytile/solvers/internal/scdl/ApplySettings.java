package io.skytile.solvers.internal.scdl;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.tiling.TileSize;
import org.jspecify.annotations.Nullable;

/**
 * What to apply, and where the results go.
 *
 * @param truth what the only input should become
 * @param peak the signal that its PSNR refers to
 */
public record ApplySettings(
    String model,
    ImageTarget target,
    @Nullable InputFile truth,
    double peak,
    @Nullable TileSize tile) {}
