package io.skytile.cli.testing;

import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.npy.NpyHeader;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.testing.Cubes;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Small made-up inputs, under the names that the manual's examples use. */
public final class SampleFiles {
  private static final int SIDE = 160;
  private static final int SPACING = 80;
  private static final double STAR_WIDTH = 2.5;
  private static final double GALAXY_WIDTH = 4.5;
  private static final double FLUX = 20_000;
  private static final SyntheticSky FIELD = new SyntheticSky(400, 400, 120, 1);

  private interface Maker {
    void make(Path file) throws IOException;
  }

  private static final Map<String, Maker> MAKERS = new HashMap<>();

  static {
    add("frame.fits.fz scene.fits g.fits r.fits i.fits detect.fits measure.fits", SampleFiles::sky);
    add("frame.fits mosaic.fits", SampleFiles::mosaic);
    add(
        "survey/ frames/ archive/ incoming/",
        folder(SampleFiles::sky, "frame-1.fits", "frame-2.fits"));
    add("night/", StarNight::write);
    add("night/*.fits.fz", glob -> folder(SampleFiles::mosaic, "a.fits.fz").make(glob.getParent()));
    add("next-night/ camera/", folder(file -> StarNight.science(file, 4, 7), "a.fits"));
    add("deep.steps", text("calibrate --cosmic-rays\ncoadd -o deep.fits\nextract -o deep.csv\n"));
    add("tiles/", folder(SampleFiles::sky, "a_g.fits", "a_r.fits"));
    add("epochs/", folder(file -> StarNight.science(file, 1, 7), "a.fits"));
    add("targets.csv", text("ra,dec\n150,2\n150.002,2.003\n"));
    add(
        "sources.csv",
        text("X_IMAGE,Y_IMAGE,A_IMAGE,B_IMAGE,THETA_IMAGE\n41,41,2,2,0\n121,41,4,4,0\n"));
    add("scene.tif radar.tif april.tif may.tif june.tif july.tif one.tif two.tif", noise(48, 1));
    add("dates/", folder(noise(48, 1), "a.tif", "b.tif", "c.tif"));
    add("scenes/", file -> PlacedImages.scenes(file, SampleType.UINT16));
    add("default.sex", text("DETECT_MINAREA 5\nDETECT_THRESH 2\nPHOT_APERTURES 8\n"));
    add("raw/", RawNight::write);
    add("dithered/", folder(SampleFiles::field, "first.fits", "second.fits"));
    add("gaia.csv", SampleFiles::fieldCatalogue);
    add("earlier.fits", file -> StarField.reference().write(file));
    add("tonight/", folder(file -> StarField.science().with(99, 99, 9000).write(file), "a.fits"));
    add("star.fits", noise(9, 1));
    add("scene.img other.img landsat.img", noise(24, 24));
    add("flights/", folder(noise(16, 120), "a.img", "b.img"));
    add("photos/", folder(noise(24, 1), "a.tif"));
    add("small.fits", noise(16, 1));
    add("known.fits", noise(32, 1));
    add("low.npy", matrix(200, 4));
    add("high.npy", matrix(200, 12));
  }

  private SampleFiles() {}

  /** A folder's name ends in a slash. */
  public static Set<String> names() {
    return MAKERS.keySet();
  }

  public static void make(Path folder, String... names) throws IOException {
    for (String name : names) {
      MAKERS.get(name).make(folder.resolve(name));
    }
  }

  private static void add(String names, Maker maker) {
    List.of(names.split(" ")).forEach(name -> MAKERS.put(name, maker));
  }

  private static Maker folder(Maker maker, String... names) {
    return folder -> {
      for (String name : names) {
        maker.make(Files.createDirectories(folder).resolve(name));
      }
    };
  }

  private static Maker text(String text) {
    return file -> Files.writeString(file, text);
  }

  private static Maker noise(int side, int bands) {
    return file -> StoredImage.random(side, side, bands, SampleType.UINT8, seed(file)).write(file);
  }

  private static Maker matrix(int rows, int columns) {
    return file -> {
      byte[] header = NpyHeader.ofBigEndianFloats(List.of(rows, columns));
      ByteBuffer bytes = ByteBuffer.allocate(header.length + Float.BYTES * rows * columns);
      bytes.put(header);
      new Random(seed(file)).doubles(rows * columns).forEach(v -> bytes.putFloat((float) v));
      Files.write(file, bytes.array());
    };
  }

  private static void field(Path file) throws IOException {
    Raster pixels = FIELD.render();
    RawNight.frame(
        file,
        pixels.window().width(),
        pixels.window().height(),
        (x, y) -> Math.round(pixels.samples()[pixels.index(x, y, 0)]),
        "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRPIX1=1 CRPIX2=1 CRVAL1=10 CRVAL2=0 CD1_1=-2.7778E-4 CD2_2=2.7778E-4");
  }

  private static void fieldCatalogue(Path file) throws IOException {
    StringBuilder rows = new StringBuilder("ra,dec,phot_g_mean_mag\n");
    for (SyntheticSky.Source star : FIELD.sources()) {
      rows.append(10 - star.shape().x() / 3600).append(',').append(star.shape().y() / 3600);
      rows.append(',').append(24 - 2.5 * Math.log10(star.flux())).append('\n');
    }
    Files.writeString(file, rows);
  }

  private static void sky(Path file) throws IOException {
    Cubes.write(file, skyPixels(seed(file)), Metadata.NONE);
  }

  private static void mosaic(Path file) throws IOException {
    ByteBuffer pixels = ByteBuffer.allocate(Float.BYTES * SIDE * SIDE);
    pixels.asFloatBuffer().put(skyPixels(seed(file)).samples());
    Files.write(
        file,
        new FitsBuilder()
            .image(8, FitsBuilder.axes(), new byte[0], "EXTEND=T")
            .image(-32, FitsBuilder.axes(SIDE, SIDE), pixels.array(), "EXTNAME='SCI'")
            .bytes());
  }

  /** Two stars on the left, and two galaxies on the right. */
  private static Raster skyPixels(long seed) {
    Random random = new Random(seed);
    Raster sky = Raster.allocate(new Window(0, 0, SIDE, SIDE), 1);
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        double width = x < SPACING ? STAR_WIDTH : GALAXY_WIDTH;
        double r = Math.hypot(x % SPACING - SPACING / 2, y % SPACING - SPACING / 2) / width;
        double light = FLUX / (2 * Math.PI * width * width) * Math.exp(-r * r / 2);
        sky.samples()[sky.index(x, y, 0)] = (float) (100 + light + random.nextGaussian());
      }
    }
    return sky;
  }

  private static int seed(Path file) {
    return file.getFileName().toString().hashCode();
  }
}
