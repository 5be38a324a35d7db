package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.tiling.TileSize;
import org.jspecify.annotations.Nullable;

/**
 * What a run is to do. Without {@code components} or {@code variance}, all components are kept.
 *
 * @param apply a model file to use instead of fitting one
 * @param variance the least share of the variance to keep
 * @param inverse whether to write spectra rebuilt from the components, and not the components
 */
public record PcaSettings(
    FitSettings fit,
    @Nullable String apply,
    @Nullable Integer components,
    @Nullable Double variance,
    boolean whiten,
    boolean inverse,
    Outputs outputs,
    @Nullable TileSize tile) {
  /** The files to write. */
  public record Outputs(
      @Nullable ImageTarget images,
      @Nullable String model,
      @Nullable String plot,
      boolean overwrite) {}
}
