package io.skytile.benchmarks.raster;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;

/** Writes uncompressed test images: a slow wave under noise. */
public final class Scenes {
  /** Each row is cut from this much noise, as drawing every sample would take minutes. */
  private static final int NOISE_SAMPLES = 1 << 20;

  private Scenes() {}

  public static Path write(Path file, int width, int height, SampleType type, long seed)
      throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    float[] noise = new float[NOISE_SAMPLES + width];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) (20_000 + 5000 * Math.sin(i / 300.0) + 2000 * random.nextGaussian());
    }
    ImageSpec spec =
        ImageSpec.of(width, height, 1, Encoding.of(type), Metadata.NONE)
            .withCompression(new Compression(Codec.NONE, 0));
    Configuration conf = new Configuration(false);
    float[] row = new float[width];
    try (StagedOutput staged =
        StagedOutput.begin(conf, Locations.resolve(file.toString(), conf), true)) {
      ImageOutput output = ImageOutput.create(staged, spec);
      try (RunWriter out = output.open(conf, 0, height)) {
        for (int y = 0; y < height; y++) {
          System.arraycopy(noise, random.nextInt(NOISE_SAMPLES), row, 0, width);
          out.write(new Raster(new Window(0, y, width, 1), 1, row));
        }
        output.assemble(conf, List.of(out.finish()));
      }
      staged.commit();
    }
    return file;
  }
}
