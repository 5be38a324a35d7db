package io.skytile.solvers.internal.scdl;

import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.scdl.samples.Origin;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.Queue;
import java.util.stream.IntStream;

/** Gives a cube more bands, pixel by pixel. A pixel with a missing band is missing in all. */
record SpectrumSharpening(Predictor predictor, Origin origin) implements Sharpening {
  @Override
  public ImageInfo result(ImageInfo image) {
    Metadata metadata =
        image
            .metadata()
            .withoutBands()
            .withBands(
                Arrays.stream(origin.wavelengths())
                    .mapToObj(w -> new Band("", "", w, Double.NaN, false, 1, 0))
                    .toList())
            .withWavelengthUnit(origin.wavelengthUnit());
    return image.with(predictor.highValues(), Encoding.of(SampleType.FLOAT32), metadata);
  }

  @Override
  public int halo() {
    return 0;
  }

  @Override
  public Result sharpen(ImageSource reader, Window core) throws IOException {
    Raster low = reader.read(core);
    int area = (int) core.area();
    int bands = predictor.highValues();
    Result result = new Result(Raster.allocate(core, bands), Raster.allocate(core, bands));
    float[] spectra = result.predicted().samples();
    float[] affineSpectra = result.affineAlone().samples();
    Arrays.fill(spectra, Float.NaN);
    Predictor.Queue queue =
        predictor
        .new Queue(
            (pixel, predicted, affine, lane) -> {
              for (int band = 0; band < bands; band++) {
                spectra[band * area + pixel] = predicted[band * Blocks.WIDTH + lane];
                affineSpectra[band * area + pixel] = affine[band * Blocks.WIDTH + lane];
              }
            });
    int[] offsets = IntStream.range(0, low.bands()).map(band -> band * area).toArray();
    for (int pixel = 0; pixel < area; pixel++) {
      queue.offer(pixel, low.samples(), pixel, offsets);
    }
    queue.flush();
    return result;
  }

  /** Unless the model says which bands were kept, they are spread from the first to the last. */
  @Override
  public Raster interpolate(ImageSource reader, Window core) throws IOException {
    Raster low = reader.read(core);
    int bands = predictor.highValues();
    double step =
        origin.bandStep() > 0
            ? 1.0 / origin.bandStep()
            : (low.bands() - 1.0) / Math.max(1, bands - 1);
    Spline spline =
        new Spline(
            low.bands(), IntStream.range(0, bands).mapToDouble(band -> band * step).toArray());
    Raster result = Raster.allocate(core, bands);
    int area = (int) core.area();
    for (int pixel = 0; pixel < area; pixel++) {
      spline.interpolate(low.samples(), pixel, area, result.samples(), pixel);
    }
    return result;
  }
}
