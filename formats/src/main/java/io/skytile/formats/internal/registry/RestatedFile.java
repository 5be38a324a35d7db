package io.skytile.formats.internal.registry;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ForwardingFile;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.tiff.TiffFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * An image file with all that surrounds its pixels applied: sidecars, masks, alpha and the user's
 * own nodata value. Whatever the way in which a file says "missing", its readers then give NaN, or
 * the encoding's nodata value.
 */
final class RestatedFile implements ForwardingFile {
  private record Restated(ImageInfo own, ImageInfo info, MissingPixels missing) {}

  private final ImageFile content;
  private final @Nullable String userNodata;
  private final boolean appliesAlpha;
  private final Map<Integer, Restated> images = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable TiffFile maskFile;

  private RestatedFile(ImageFile content, @Nullable Path path, Configuration conf) {
    this.content = content;
    this.userNodata = ReadSettings.nodata(conf, path);
    this.appliesAlpha = ReadSettings.appliesAlpha(conf);
  }

  /**
   * The file itself, if nothing changes it. A failure closes it.
   *
   * @param path where its sidecars would lie; null for an image of a tile set
   */
  static ImageFile of(ImageFile content, @Nullable Path path, Configuration conf)
      throws IOException {
    RestatedFile file = new RestatedFile(content, path, conf);
    boolean plainFits = content.format() == Format.FITS && path != null;
    if (plainFits && file.userNodata == null) {
      return content;
    }
    try {
      Sidecars sidecars =
          path == null || plainFits ? null : new Sidecars(path, conf, file.warnings);
      for (ImageInfo image : content.images()) {
        file.images.put(image.index(), file.restate(image, sidecars));
      }
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, file);
      throw failure;
    }
    boolean same =
        file.images.values().stream()
            .allMatch(each -> each.missing.isEmpty() && each.info.equals(each.own));
    return same && file.warnings.isEmpty() ? content : file;
  }

  private Restated restate(ImageInfo own, @Nullable Sidecars sidecars) throws IOException {
    ImageInfo image = sidecars == null ? own : sidecars.restate(own, content.format());
    Encoding stated = image.encoding();
    List<List<Number>> values = nodataValues(image, sidecars);
    // The first value that all bands share is the encoding's, which costs nothing to apply.
    Number shared =
        values.get(0).stream()
            .filter(value -> values.stream().allMatch(band -> band.contains(value)))
            .findFirst()
            .orElse(null);
    values.forEach(band -> band.remove(shared));
    MissingPixels missing =
        new MissingPixels(
            mask(image, sidecars),
            hasAlpha(image),
            values.stream().allMatch(List::isEmpty) ? List.of() : values,
            missingColour(image));
    Encoding encoding =
        missing.encoding(new Encoding(stated.type(), stated.scale(), stated.offset(), shared));
    return new Restated(own, image.withEncoding(encoding), missing);
  }

  /** For each band, the value that its file or sidecar states, and the user's. */
  private List<List<Number>> nodataValues(ImageInfo image, @Nullable Sidecars sidecars) {
    SampleType type = image.encoding().type();
    boolean asked =
        userNodata != null
            && ImageChoice.isScience(image)
            && CardText.find(image.metadata().cards(), ReadSettings.MASTER_KEY).isEmpty();
    Number users = asked ? TiffFile.nodata(type, Objects.requireNonNull(userNodata)) : null;
    if (asked && users == null) {
      warnings.add(
          "%s: no stored %s sample can be %s, so --input-nodata hides nothing"
              .formatted(image.file(), SampleBytes.name(type), userNodata));
    }
    List<List<Number>> values = new ArrayList<>();
    for (int band = 0; band < image.bands(); band++) {
      Optional<String> text = sidecars == null ? Optional.empty() : sidecars.nodata(band);
      Number stated =
          text.isPresent() ? TiffFile.nodata(type, text.get()) : image.encoding().nodata();
      values.add(
          new ArrayList<>(Stream.of(stated, users).filter(Objects::nonNull).distinct().toList()));
    }
    return values;
  }

  private @Nullable ImageSource mask(ImageInfo image, @Nullable Sidecars sidecars)
      throws IOException {
    ImageReader inside = content.mask().orElse(null);
    maskFile = inside != null || sidecars == null ? null : sidecars.mask().orElse(null);
    if (maskFile == null) {
      return inside;
    }
    ImageInfo mask = maskFile.images().get(0);
    if (!mask.bounds().equals(image.bounds())
        || !mask.encoding().type().isInteger()
        || (mask.bands() != 1 && mask.bands() != image.bands())) {
      throw new BadInputException(
          image.file(),
          "its mask " + mask.file() + " does not fit it",
          "Make the mask again, or remove it.");
    }
    return maskFile.reader(mask);
  }

  /** As in GDAL, only the last of two or four bands of bytes or uint16 hides the others. */
  private boolean hasAlpha(ImageInfo image) {
    Colour colour = image.metadata().colour();
    if (!colour.alpha() || !appliesAlpha) {
      return false;
    }
    SampleType type = image.encoding().type();
    boolean usual =
        image.bands() == (colour.model() == Colour.Model.RGB ? 4 : 2)
            && (type == SampleType.UINT8 || type == SampleType.UINT16);
    // Our own results have their missing pixels marked already.
    if (!usual && image.metadata().history().isEmpty()) {
      warnings.add(
          "%s: an alpha band among %d bands of %s hides no pixel; name the fill value with --input-nodata"
              .formatted(image.file(), image.bands(), SampleBytes.name(type)));
    }
    return usual;
  }

  private static List<Number> missingColour(ImageInfo image) {
    String text = image.metadata().items().getOrDefault(Metadata.MISSING_COLOUR, "");
    List<Number> colour =
        Stream.of(text.strip().split("\\s+", -1))
            .map(word -> TiffFile.nodata(image.encoding().type(), word))
            .filter(Objects::nonNull)
            .toList();
    return colour.size() == image.bands() ? colour : List.of();
  }

  @Override
  public ImageFile content() {
    return content;
  }

  @Override
  public List<ImageInfo> images() {
    return images.values().stream().map(Restated::info).toList();
  }

  @Override
  public ImageReader reader(ImageInfo image) throws IOException {
    Restated restated = restated(image);
    ImageReader own = content.reader(restated.own);
    return restated.missing.isEmpty() && restated.info.equals(restated.own)
        ? own
        : new RestatedReader(own, restated.info, restated.missing);
  }

  @Override
  public String storage(ImageInfo image) throws IOException {
    return content.storage(restated(image).own);
  }

  private Restated restated(ImageInfo image) {
    return Objects.requireNonNull(images.get(image.index()));
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(content.warnings().stream(), warnings.stream()).toList();
  }

  @Override
  public void close() throws IOException {
    Closing.all(maskFile == null ? List.of(content) : List.of(content, maskFile));
  }
}
