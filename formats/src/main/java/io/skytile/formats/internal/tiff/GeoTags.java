package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_ASCII_PARAMS;
import static com.github.jaiimageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_DOUBLE_PARAMS;
import static com.github.jaiimageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY;
import static com.github.jaiimageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE;
import static com.github.jaiimageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_TIE_POINT;
import static com.github.jaiimageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_TRANSFORMATION;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.GeoKey;
import io.skytile.formats.internal.coordinates.Georeference;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Georeferencing to and from the GeoTIFF tags. */
final class GeoTags {
  private static final int TAG_RPC = 50844;
  private static final int PIXEL_IS_POINT = 2;

  private static final int KEY_LENGTH = 4;
  private static final int TIE_LENGTH = 6;
  private static final int MATRIX_LENGTH = 16;

  /** Keys may share their values, so their sum needs a bound of its own. */
  private static final int MOST_KEY_VALUES = 1 << 20;

  private GeoTags() {}

  static Georeference read(Directory tags) throws IOException {
    Crs crs = Crs.ofKeys(keys(tags));
    double[] ties = tags.doubles(TAG_MODEL_TIE_POINT);
    Affine transform = transform(tags, ties);
    List<ControlPoint> points = new ArrayList<>();
    for (int i = 0; transform == null && i + TIE_LENGTH <= ties.length; i += TIE_LENGTH) {
      points.add(new ControlPoint(ties[i], ties[i + 1], ties[i + 3], ties[i + 4], ties[i + 5]));
    }
    Georeference place = shifted(new Georeference(transform, points, crs, List.of()), -0.5);
    List<Double> rpc = Arrays.stream(tags.doubles(TAG_RPC)).boxed().toList();
    return new Georeference(place.transform(), place.controlPoints(), crs, rpc);
  }

  static void write(Georeference georeference, DirectoryWriter tags) {
    Georeference place = shifted(georeference, 0.5);
    Affine t = place.transform();
    if (t == null) {
      List<Double> ties = new ArrayList<>();
      place
          .controlPoints()
          .forEach(p -> ties.addAll(List.of(p.column(), p.row(), 0.0, p.x(), p.y(), p.z())));
      tags.doubles(TAG_MODEL_TIE_POINT, ties);
    } else if (t.isNorthUp()) {
      double scaleZ = place.crs().code(GeoKey.VERTICAL_CRS) == 0 ? 0 : 1;
      tags.doubles(TAG_MODEL_PIXEL_SCALE, List.of(t.xPerColumn(), -t.yPerRow(), scaleZ));
      tags.doubles(TAG_MODEL_TIE_POINT, List.of(0.0, 0.0, 0.0, t.x0(), t.y0(), 0.0));
    } else {
      List<Double> matrix = new ArrayList<>(List.of(t.xPerColumn(), t.xPerRow(), 0.0, t.x0()));
      matrix.addAll(List.of(t.yPerColumn(), t.yPerRow(), 0.0, t.y0()));
      matrix.addAll(List.of(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0));
      tags.doubles(TAG_MODEL_TRANSFORMATION, matrix);
    }
    tags.doubles(TAG_RPC, georeference.rpc());
    if (!place.crs().keys().isEmpty()) {
      writeKeys(place.crs(), tags);
    }
  }

  /** With PixelIsPoint, the tags count from the first pixel's centre and not from its corner. */
  private static Georeference shifted(Georeference place, double pixels) {
    return place.crs().code(GeoKey.RASTER_TYPE) == PIXEL_IS_POINT
        ? place.shifted(pixels, pixels)
        : place;
  }

  private static @Nullable Affine transform(Directory tags, double[] ties) throws IOException {
    double[] scale = tags.doubles(TAG_MODEL_PIXEL_SCALE);
    if (scale.length >= 2 && scale[0] != 0 && scale[1] != 0 && ties.length >= TIE_LENGTH) {
      // Like GDAL, take a negative height for a writer's slip, not for a map with south up.
      return new Affine(ties[3], scale[0], 0, ties[4], 0, -Math.abs(scale[1]))
          .shifted(-ties[0], -ties[1]);
    }
    double[] m = tags.doubles(TAG_MODEL_TRANSFORMATION);
    return m.length == MATRIX_LENGTH ? new Affine(m[3], m[0], m[1], m[7], m[4], m[5]) : null;
  }

  /** A key that points outside its tag is left out. */
  private static List<GeoKey> keys(Directory tags) throws IOException {
    int[] table =
        Arrays.stream(tags.numbers(TAG_GEO_KEY_DIRECTORY))
            .mapToInt(v -> (int) v & 0xFFFF)
            .toArray();
    double[] numbers = tags.doubles(TAG_GEO_DOUBLE_PARAMS);
    byte[] text = tags.bytes(TAG_GEO_ASCII_PARAMS);
    SortedMap<Integer, GeoKey> keys = new TreeMap<>();
    int count = table.length < KEY_LENGTH ? 0 : Math.min(table[3], table.length / KEY_LENGTH - 1);
    int values = 0;
    for (int i = KEY_LENGTH; i <= count * KEY_LENGTH && values < MOST_KEY_VALUES; i += KEY_LENGTH) {
      int id = table[i];
      int home = table[i + 1];
      int from = table[i + 3];
      int to = from + table[i + 2];
      values += to - from;
      if (home == 0 && id != 0) {
        keys.put(id, GeoKey.ofCode(id, from));
      } else if (home == TAG_GEO_KEY_DIRECTORY && to <= table.length) {
        keys.put(
            id, new GeoKey(id, Arrays.stream(table, from, to).boxed().toList(), List.of(), ""));
      } else if (home == TAG_GEO_DOUBLE_PARAMS && to <= numbers.length) {
        keys.put(
            id, new GeoKey(id, List.of(), Arrays.stream(numbers, from, to).boxed().toList(), ""));
      } else if (home == TAG_GEO_ASCII_PARAMS && from < text.length) {
        String value =
            Directory.decode(text, from, Math.min(to, text.length) - from).replace("\0", "");
        keys.put(
            id,
            GeoKey.ofText(
                id, value.endsWith("|") ? value.substring(0, value.length() - 1) : value));
      }
    }
    return List.copyOf(keys.values());
  }

  private static void writeKeys(Crs crs, DirectoryWriter tags) {
    List<GeoKey> keys = crs.keys();
    // Readers heed a vertical system only in GeoTIFF 1.1.
    int revision = crs.code(GeoKey.VERTICAL_CRS) == 0 ? 0 : 1;
    List<Integer> table = new ArrayList<>(List.of(1, 1, revision, keys.size()));
    List<Integer> codes = new ArrayList<>();
    List<Double> numbers = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    int textBytes = 0;
    for (GeoKey key : keys) {
      if (key.codes().size() == 1) {
        table.addAll(List.of(key.id(), 0, 1, key.codes().get(0)));
      } else if (!key.codes().isEmpty()) {
        int from = (keys.size() + 1) * KEY_LENGTH + codes.size();
        table.addAll(List.of(key.id(), TAG_GEO_KEY_DIRECTORY, key.codes().size(), from));
        codes.addAll(key.codes());
      } else if (!key.numbers().isEmpty()) {
        table.addAll(
            List.of(key.id(), TAG_GEO_DOUBLE_PARAMS, key.numbers().size(), numbers.size()));
        numbers.addAll(key.numbers());
      } else {
        int length = key.text().getBytes(StandardCharsets.UTF_8).length + 1;
        table.addAll(List.of(key.id(), TAG_GEO_ASCII_PARAMS, length, textBytes));
        text.append(key.text()).append('|');
        textBytes += length;
      }
    }
    table.addAll(codes);
    tags.shorts(TAG_GEO_KEY_DIRECTORY, table.stream().mapToLong(Integer::longValue).toArray());
    tags.doubles(TAG_GEO_DOUBLE_PARAMS, numbers);
    tags.text(TAG_GEO_ASCII_PARAMS, text.toString());
  }
}
