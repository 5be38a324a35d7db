package io.skytile.cli.info;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.Statistics;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;

/** Prints an array with one object for each image. Keys of absent metadata are left out. */
final class JsonInfoPrinter implements InfoPrinter {
  private final JsonGenerator json;
  private final boolean withHeader;

  JsonInfoPrinter(OutputStream out, boolean withHeader) throws IOException {
    this.json = new JsonFactory().createGenerator(out);
    this.withHeader = withHeader;
    json.setPrettyPrinter(
        new DefaultPrettyPrinter().withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE));
  }

  @Override
  public void print(FileFacts file) throws IOException {
    if (json.getOutputContext().inRoot()) {
      json.writeStartArray();
    }
    for (FileFacts.Image image : file.images()) {
      ImageInfo info = image.info();
      json.writeStartObject();
      json.writeStringField("file", info.file());
      json.writeNumberField("image", info.index());
      json.writeNumberField("width", info.width());
      json.writeNumberField("height", info.height());
      json.writeNumberField("bands", info.bands());
      Statistics statistics = image.statistics();
      if (statistics != null) {
        json.writeNumberField("valid", statistics.valid());
        number("min", statistics.min());
        number("max", statistics.max());
        number("mean", statistics.mean());
      }
      json.writeStringField("format", file.format().name());
      text("name", info.name());
      json.writeStringField("type", image.type());
      encoding(info.encoding());
      metadata(info.metadata());
      if (withHeader) {
        header(info.metadata());
      }
      json.writeEndObject();
    }
    json.flush();
  }

  private void encoding(Encoding encoding) throws IOException {
    if (encoding.isScaled()) {
      number("scale", encoding.scale());
      number("offset", encoding.offset());
    }
    if (encoding.nodata() instanceof Long whole && !encoding.isWidened()) {
      json.writeFieldName("nodata");
      boolean unsigned = encoding.type() == SampleType.UINT64;
      json.writeNumber(unsigned ? Long.toUnsignedString(whole) : whole.toString());
    } else if (encoding.nodata() instanceof Double value && Double.isFinite(value)) {
      number("nodata", value);
    }
  }

  private void metadata(Metadata metadata) throws IOException {
    text("unit", metadata.unit());
    int epsg = metadata.georeference().crs().epsg();
    if (epsg != 0) {
      json.writeNumberField("epsg", epsg);
    }
    Affine transform = metadata.georeference().transform();
    if (transform != null) {
      json.writeArrayFieldStart("geoTransform");
      for (double coefficient : transform.coefficients()) {
        number(coefficient);
      }
      json.writeEndArray();
    }
    if (metadata.bands().stream().anyMatch(band -> !Double.isNaN(band.wavelength()))) {
      text("wavelengthUnit", metadata.wavelengthUnit());
      json.writeArrayFieldStart("wavelengths");
      for (Band band : metadata.bands()) {
        number(band.wavelength());
      }
      json.writeEndArray();
    }
    if (metadata.bands().stream().anyMatch(Band::bad)) {
      json.writeArrayFieldStart("badBands");
      for (int band = 0; band < metadata.bands().size(); band++) {
        if (metadata.band(band).bad()) {
          json.writeNumber(band + 1);
        }
      }
      json.writeEndArray();
    }
  }

  private void header(Metadata metadata) throws IOException {
    json.writeArrayFieldStart("cards");
    for (String card : metadata.cards()) {
      json.writeString(card.stripTrailing());
    }
    json.writeEndArray();
    json.writeObjectFieldStart("items");
    for (Map.Entry<String, String> item : metadata.items().entrySet()) {
      json.writeStringField(item.getKey(), item.getValue());
    }
    json.writeEndObject();
  }

  private void text(String key, String value) throws IOException {
    if (!value.isEmpty()) {
      json.writeStringField(key, value);
    }
  }

  private void number(String key, double value) throws IOException {
    json.writeFieldName(key);
    number(value);
  }

  /** JSON has no NaN. */
  private void number(double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }

  @Override
  public void finish() throws IOException {
    json.writeEndArray();
    json.writeRaw(System.lineSeparator());
    json.flush();
  }
}
