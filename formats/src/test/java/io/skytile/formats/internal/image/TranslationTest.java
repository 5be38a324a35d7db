package io.skytile.formats.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.GeoKey;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.envi.EnviGeoreference;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Metadata on its way through the three formats. */
class TranslationTest {
  private static final Configuration CONF = new Configuration(false);
  private static final String AWKWARD = "µ {a}, <b> &amp; 100%41 'c' \"d\"\nbands = 9";
  private static final List<String> WCS =
      MetadataTest.cards(
          "CTYPE1  = 'RA---TAN' / {x}, 5% & <y>", "        blank keyword", "CRPIX1  = 7.5");

  /** Takes pairs of files, and prints whatever GDAL finds different in one. */
  private static final String COMPARE =
      """
      import sys
      import numpy as np
      from osgeo import gdal, osr
      gdal.UseExceptions()
      def places(image):
          system = image.GetSpatialRef()
          if system is None or system.IsLocal():
              return []
          change = osr.CoordinateTransformation(system, lonlat(system))
          grid = image.GetGeoTransform()
          return [change.TransformPoint(*gdal.ApplyGeoTransform(grid, i, i))[:2] for i in (1, 9)]
      def lonlat(system):
          plain = system.CloneGeogCS()
          plain.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
          return plain
      def facts(image):
          band = image.GetRasterBand(image.RasterCount)
          system = image.GetSpatialRef()
          return {
              "transform": image.GetGeoTransform(),
              "places": places(image),
              "ellipsoid": [system.GetSemiMajor(), system.GetSemiMinor()] if places(image) else [],
              "points": [(p.GCPPixel, p.GCPLine, p.GCPX, p.GCPY) for p in image.GetGCPs()],
              "scale": [band.GetScale() or 1, band.GetOffset() or 0],
              "wavelength": [float(band.GetMetadataItem("wavelength") or 0)],
          }
      def code(image):
          return image.GetSpatialRef() and image.GetSpatialRef().GetAuthorityCode(None)
      def same(a, b):
          # An ENVI header has no way to put northing first; the places show that it does not matter.
          return a.EPSGTreatsAsNorthingEasting() or a.IsSame(b)
      for first, second in zip(sys.argv[1::2], sys.argv[2::2]):
          a, b = gdal.Open(first), gdal.Open(second)
          for (name, x), y in zip(facts(a).items(), facts(b).values()):
              if np.shape(x) != np.shape(y) or not np.allclose(x, y, rtol=1e-9, atol=1e-9):
                  print(first, second, name, x, y)
          if code(a) and not (code(a) == code(b) and same(a.GetSpatialRef(), b.GetSpatialRef())):
              print(first, second, "is not EPSG", code(a), code(b))
      print("compared", len(sys.argv) // 2)
      """;

  private static final String MAKE_SYSTEMS =
      """
      import sys
      from osgeo import gdal, osr
      gdal.UseExceptions()
      for number, text in enumerate(sys.argv[2:]):
          system = osr.SpatialReference()
          system.SetFromUserInput(text)
          image = gdal.GetDriverByName("GTiff").Create(f"{sys.argv[1]}/{number}.tif", 10, 10)
          image.SetSpatialRef(system)
          x, y = (system.GetProjParm(name) for name in ("false_easting", "false_northing"))
          step = 1 if system.IsGeographic() else 5000
          image.SetGeoTransform((x, step, 0, y + 20 * step, 0, -step))
          image = None
      """;

  @TempDir Path folder;

  private Path write(String name, int bands, Encoding encoding, Metadata metadata)
      throws IOException {
    Path path = folder.resolve(name);
    ImageSpec spec = ImageSpec.of(10, 10, bands, encoding, metadata);
    try (StagedOutput staged =
        StagedOutput.begin(CONF, new org.apache.hadoop.fs.Path(path.toUri()), false)) {
      ImageOutput output = ImageOutput.create(staged, spec);
      try (RunWriter writer = output.open(CONF, 0, spec.height())) {
        writer.writeStored(spec.bounds(), new byte[100 * bands * encoding.type().bytes()]);
        output.assemble(CONF, List.of(writer.finish()));
      }
      staged.commit();
    }
    return path;
  }

  private Path convert(Path source, String name) throws IOException {
    ImageInfo image = read(source);
    return write(
        name,
        image.bands(),
        new Encoding(SampleType.INT16, image.encoding().scale(), image.encoding().offset(), null),
        image.metadata());
  }

  private static ImageInfo read(Path path) throws IOException {
    try (ImageFile file = ImageFiles.open(new org.apache.hadoop.fs.Path(path.toUri()), CONF)) {
      return file.images().get(0);
    }
  }

  private Metadata through(String name, int bands, Metadata metadata) throws IOException {
    return read(write(name, bands, Encoding.of(SampleType.UINT8), metadata)).metadata();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "a.img", "a.fits"})
  void everythingSurvivesAnyFormatAndTextStaysText(String name) throws IOException {
    Crs crs =
        Crs.ofKeys(
            List.of(
                GeoKey.ofCode(1024, 1),
                GeoKey.ofText(1026, AWKWARD),
                new GeoKey(2062, List.of(), List.of(1.0, 2.5), ""),
                new GeoKey(5000, List.of(3, 4), List.of(), "")));
    List<Double> rpc = IntStream.range(0, 92).mapToObj(i -> i / 7.0).toList();
    Affine sheared = new Affine(0.1, 2, 1, 1e7 / 3, 0, -3);
    Metadata whole =
        new Metadata(
            WCS,
            new Georeference(sheared, List.of(), crs, rpc),
            AWKWARD,
            List.of(
                new Band(AWKWARD, "", 450.5, 9.25, true, 1, 0),
                Band.PLAIN,
                Band.PLAIN.withName("c")),
            "nm",
            Colour.RGB,
            Map.of("Sensor \"Type\"", AWKWARD, "lines", "7"),
            List.of());
    Metadata back = through(name, 3, whole);

    assertThat(back.cards()).containsSequence(WCS);
    assertThat(back.withCards(WCS)).isEqualTo(whole);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "a.img", "a.fits"})
  void controlPointsAndPaletteSurvive(String name) throws IOException {
    Crs centres = Crs.ofKeys(List.of(GeoKey.ofCode(GeoKey.RASTER_TYPE, 2)));
    List<ControlPoint> points =
        List.of(new ControlPoint(0.5, 1, 9.1, 45.2, 300), new ControlPoint(9, 9, 1, 2, 3));
    Metadata whole =
        Metadata.NONE
            .withGeoreference(new Georeference(null, points, centres, List.of()))
            .withColour(Colour.ofPalette(List.of(0, 0xFF8001, 0x0000FF)));
    assertThat(through(name, 1, whole).withCards(List.of())).isEqualTo(whole);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "a.img"})
  void historyKeepsItsOrderAndStorageCardsAreDropped(String name) throws IOException {
    Metadata whole =
        Metadata.ofCards(MetadataTest.cards("BZERO   = 32768", "CHECKSUM= 'x'", "BUNIT   = 'Jy'"));
    for (int i = 0; i < 12; i++) {
      whole = whole.withHistory("skytile step " + i + " " + AWKWARD);
    }
    Metadata back = through(name, 1, whole);
    assertThat(back.history()).isEqualTo(whole.history());
    assertThat(back.cards()).isEqualTo(MetadataTest.cards("BUNIT   = 'Jy'"));
    assertThat(back.unit()).isEqualTo("Jy");
  }

  @Test
  void mapInfoGivesTheCornerAndTheSystem() {
    Georeference place =
        EnviGeoreference.parse(
            Map.of(
                "map info", "utm, 1.5, 2.5, 1000, 2000, 10, 20, 33, south, WGS84, units=Meters"));
    assertThat(place.transform()).isEqualTo(new Affine(995, 10, 0, 2030, 0, -20));
    assertThat(place.crs().epsg()).isEqualTo(32733);
  }

  @Test
  void systemWithoutKeysSurvivesTiffInEnvisWords() throws IOException {
    Georeference place =
        EnviGeoreference.parse(Map.of("map info", "State Plane (NAD 83), 1, 1, 5, 6, 1, 1, 404"));
    assertThat(through("a.tif", 1, Metadata.NONE.withGeoreference(place)).georeference())
        .isEqualTo(place);
  }

  @Test
  void gdalPlacesConvertedRealFilesWhereItPlacesTheOriginals() throws Exception {
    List<Path> sources = new ArrayList<>();
    for (String name :
        List.of(
            "tiff/L7_ETMs.tif",
            "tiff/byte_point.tif",
            "tiff/geomatrix.tif",
            "tiff/cog_scale.tif",
            "tiff/cog_nonearth.tif",
            "tiff/cog_int16.tif",
            "tiff/cog_fullearth.tif",
            "tiff/cog_rgba.tif",
            "tiff/rgb_lzw.tif",
            "tiff/float_raster_with_nodata.tif",
            "tiff/vectorize-bug-1.tif",
            "sar/s1_grd_vv.tiff",
            "sar/covariance/C11.img",
            "envi/aea.dat",
            "envi/taizhou/2000TM",
            "envi/uint16_envi_bigendian.dat",
            "envi/ang20150422t163638_corr_v1e_img_4000-4010_550-560.img")) {
      sources.add(Shared.path("data/" + name));
    }
    assertGdalAgrees(sources);
  }

  @Test
  void gdalFindsEachKindOfSystemAfterConversion() throws Exception {
    List<Object> command =
        new ArrayList<>(List.of(Shared.python("osgeo"), "-c", MAKE_SYSTEMS, folder));
    List<String> systems = new ArrayList<>();
    for (int code :
        new int[] {
          4326, 4258, 32733, 25832, 3857, 3395, 3035, 3413, 3031, 5070, 2154, 2263, 27700, 28992,
          2056, 6933, 7855, 2193, 32661, 4087, 3577, 6350
        }) {
      systems.add("EPSG:" + code);
    }
    for (String projection :
        List.of(
            "sinu +R=6371007.181",
            "tmerc +lon_0=10 +k=0.9 +x_0=1000 +datum=NAD83 +units=us-ft",
            "utm +zone=5 +south +ellps=intl",
            "aea +lat_1=20 +lat_2=60 +lat_0=40 +lon_0=-96 +datum=WGS84",
            "lcc +lat_1=30 +lat_2=60 +lat_0=40 +lon_0=5 +R=6370000",
            "laea +lat_0=50 +lon_0=7 +datum=WGS84",
            "merc +lat_ts=20 +datum=WGS84",
            "stere +lat_0=90 +lat_ts=60 +lon_0=10 +datum=WGS84",
            "eqc +lat_ts=15 +lon_0=180 +R=3396190",
            "moll +datum=WGS84",
            "longlat +a=3396190 +b=3376200")) {
      systems.add("+proj=" + projection);
    }
    command.addAll(systems);
    Shared.run(command.toArray());
    assertGdalAgrees(
        IntStream.range(0, systems.size()).mapToObj(i -> folder.resolve(i + ".tif")).toList());
  }

  /** Converts each source to TIFF, to ENVI, and by way of ENVI and FITS back to TIFF. */
  private void assertGdalAgrees(List<Path> sources) throws Exception {
    List<Object> command = new ArrayList<>(List.of(Shared.python("osgeo", "numpy"), "-c", COMPARE));
    for (Path source : sources) {
      String name = "from-" + source.getFileName().toString().replace('.', '-');
      Path envi = convert(source, name + "-envi.img");
      Path fits = convert(envi, name + "-fits.fits");
      command.addAll(List.of(source, convert(source, name + ".tif"), source, envi));
      command.addAll(List.of(source, convert(fits, name + "-back.tif")));
      assertThat(Files.readAllLines(folder.resolve(name + "-envi.hdr")))
          .allMatch(line -> line.length() < 10_000);
    }
    assertThat(Shared.run(command.toArray()).strip()).isEqualTo("compared " + 3 * sources.size());
  }
}
