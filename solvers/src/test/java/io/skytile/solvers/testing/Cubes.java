package io.skytile.solvers.testing;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Writes and reads whole images of floats, in the format that their names ask for. */
public final class Cubes {
  private Cubes() {}

  public static Path write(Path file, Raster raster, Metadata metadata) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(4 * raster.samples().length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(raster.samples());
    ImageSpec spec =
        ImageSpec.of(
            raster.window().width(),
            raster.window().height(),
            raster.bands(),
            Encoding.of(SampleType.FLOAT32),
            metadata);
    return new StoredImage(spec, bytes.array()).write(file);
  }

  public static Raster read(Path file) throws IOException {
    try (ImageFile open = ImageFiles.open(StoredImage.path(file), StoredImage.CONF)) {
      ImageInfo image = open.images().get(0);
      return open.reader(image).read(image.bounds());
    }
  }

  public static Metadata metadata(Path file) throws IOException {
    return StoredImage.read(file).spec().metadata();
  }

  /** The largest difference; NaN if only one of a pair of values is NaN. */
  public static double distance(float[] one, float[] other) {
    double distance = one.length == other.length ? 0 : Double.NaN;
    for (int i = 0; i < Math.min(one.length, other.length); i++) {
      if (!Float.isNaN(one[i]) || !Float.isNaN(other[i])) {
        distance = Math.max(distance, Math.abs(one[i] - other[i]));
      }
    }
    return distance;
  }
}
