package io.skytile.formats.internal.registry;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.coordinates.Wkt;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.io.SidecarNames;
import io.skytile.formats.internal.io.TextFiles;
import io.skytile.formats.internal.tiff.TiffFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;

/**
 * Reads the files beside a TIFF or ENVI image, with GDAL's precedence. One that cannot be
 * understood is passed over, as in GDAL, but with a warning.
 */
final class Sidecars {
  private static final int MAX_TEXT_BYTES = 1 << 20;

  private final Path path;
  private final Configuration conf;
  private final List<String> warnings;
  private final @Nullable AuxXml aux;
  private final Map<Integer, Element> entries;

  Sidecars(Path path, Configuration conf, List<String> warnings) throws IOException {
    this.path = path;
    this.conf = conf;
    this.warnings = warnings;
    this.aux = readAux();
    this.entries = aux == null ? Map.of() : aux.bands();
  }

  private @Nullable AuxXml readAux() throws IOException {
    Path file = find(SidecarNames.auxiliary(path.getName())).orElse(null);
    try {
      return file == null ? null : AuxXml.parse(text(file, AuxXml.MAX_BYTES));
    } catch (SAXException broken) {
      passOver(Objects.requireNonNull(file), String.valueOf(broken.getMessage()));
      return null;
    }
  }

  /** The image with what the sidecars say of it, but for missing pixels. */
  ImageInfo restate(ImageInfo image, Format format) throws IOException {
    Metadata metadata = image.metadata();
    metadata = metadata.withGeoreference(place(metadata.georeference(), format));
    if (aux == null) {
      return image.with(image.bands(), image.encoding(), metadata);
    }
    Map<String, String> items = new LinkedHashMap<>(metadata.items());
    items.putAll(aux.items());
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < image.bands(); i++) {
      Band own = metadata.scaledBand(i, image.encoding());
      own = own.unit().isEmpty() ? own.withUnit(metadata.unit()) : own;
      bands.add(
          entries.containsKey(i)
              ? AuxXml.restate(own, entries.get(i), format == Format.TIFF)
              : own);
    }
    Element first = entries.get(0);
    if (first != null) {
      metadata =
          metadata.withWavelengthUnit(
              AuxXml.items(first).getOrDefault("wavelength_units", metadata.wavelengthUnit()));
    }
    Element last = entries.get(image.bands() - 1);
    Optional<String> role = last == null ? Optional.empty() : AuxXml.text(last, "ColorInterp");
    if (role.isPresent() && (image.bands() == 2 || image.bands() == 4)) {
      Colour colour = metadata.colour();
      boolean alpha = role.get().equalsIgnoreCase("Alpha");
      Colour.Model model = alpha && image.bands() == 4 ? Colour.Model.RGB : colour.model();
      metadata = metadata.withColour(new Colour(model, alpha, colour.palette()));
    }
    Encoding unscaled = new Encoding(image.encoding().type(), 1, 0, image.encoding().nodata());
    return image.with(
        image.bands(),
        Band.withSharedScale(bands, unscaled),
        metadata.withItems(items).withOwnBands(bands));
  }

  /** The text of a 0-based band's nodata value, if the {@code .aux.xml} has one. */
  Optional<String> nodata(int band) {
    return Optional.ofNullable(entries.get(band)).flatMap(AuxXml::nodata);
  }

  /** The {@code .msk}, open. */
  Optional<TiffFile> mask() throws IOException {
    Optional<Path> file = find(SidecarNames.masks(path.getName()));
    if (file.isEmpty()) {
      return Optional.empty();
    }
    ByteSource source = ByteSources.openStored(file.get(), conf);
    try {
      if (!TiffFile.recognises(source.start(Long.BYTES))) {
        throw new BadInputException(
            source.name(), "this mask is not a TIFF", "Make it again, or remove it.");
      }
      return Optional.of(TiffFile.open(source));
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, source);
      throw failure;
    }
  }

  /** The {@code .aux.xml} comes before a TIFF's own tags, and after an ENVI header. */
  private Georeference place(Georeference own, Format format) throws IOException {
    Georeference place = own;
    if (aux != null) {
      String name = ByteSources.displayName(path) + ".aux.xml: ";
      Georeference stated = aux.place(flaw -> warnings.add(name + flaw));
      place = format == Format.TIFF ? stated.orElse(own) : own.orElse(stated);
    }
    if (!place.isOnMap()) {
      place = place.orElse(new Georeference(worldFile(), List.of(), Crs.NONE, List.of()));
    }
    if (!place.isOnMap()) {
      find(SidecarNames.otherCoordinates(path.getName()))
          .ifPresent(
              file ->
                  passOver(
                      file,
                      "its format is not read, so the image has no coordinates; gdal_translate puts them into a GeoTIFF"));
    }
    Optional<Path> projection =
        place.crs().isStated() || !place.isOnMap()
            ? Optional.empty()
            : find(SidecarNames.projections(path.getName()));
    if (projection.isPresent()) {
      Optional<Crs> crs = Wkt.parse(text(projection.get(), MAX_TEXT_BYTES));
      if (crs.isEmpty()) {
        passOver(projection.get(), "it is not well-known text");
      }
      place = crs.map(place::withCrs).orElse(place);
    }
    return place;
  }

  /** Its six numbers run down the columns of the matrix, and place the first pixel's centre. */
  private @Nullable Affine worldFile() throws IOException {
    for (String name : SidecarNames.worldFiles(path.getName())) {
      Path file = ByteSources.sibling(path, name);
      if (ByteSources.isFile(file, conf)) {
        double[] n =
            text(file, MAX_TEXT_BYTES)
                .lines()
                .filter(line -> !line.isBlank())
                .limit(6)
                .mapToDouble(
                    line ->
                        Numbers.parse(
                            line.strip().split("\\s", 2)[0].replace(',', '.'), Double.NaN))
                .toArray();
        if (n.length == 6
            && Arrays.stream(n).allMatch(Double::isFinite)
            && n[0] * n[3] != n[1] * n[2]) {
          return new Affine(n[4], n[0], n[2], n[5], n[1], n[3]).shifted(-0.5, -0.5);
        }
        passOver(file, "it is not the six numbers of a world file");
      }
    }
    return null;
  }

  private Optional<Path> find(List<String> names) throws IOException {
    for (String name : names) {
      if (ByteSources.isFile(ByteSources.sibling(path, name), conf)) {
        return Optional.of(ByteSources.sibling(path, name));
      }
    }
    return Optional.empty();
  }

  private String text(Path file, int maxBytes) throws IOException {
    try (ByteSource source = ByteSources.openStored(file, conf)) {
      return TextFiles.read(source, maxBytes);
    }
  }

  private void passOver(Path file, String reason) {
    warnings.add(ByteSources.displayName(file) + " is passed over: " + reason);
  }
}
