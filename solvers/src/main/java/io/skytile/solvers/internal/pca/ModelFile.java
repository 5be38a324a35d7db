package io.skytile.solvers.internal.pca;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/** A model as JSON. The format is public: see docs/pca.md. */
final class ModelFile {
  private static final String FORMAT = "skytile-pca";
  private static final int VERSION = 1;

  private final String name;
  private final JsonNode root;

  private ModelFile(String name, JsonNode root) {
    this.name = name;
    this.root = root;
  }

  static byte[] write(PcaModel model) throws IOException {
    PcaModel.Bands bands = model.bands();
    Axes axes = model.axes();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = new JsonFactory().createGenerator(bytes).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeStringField("format", FORMAT);
      json.writeNumberField("version", VERSION);
      json.writeStringField("method", model.method().name().toLowerCase(Locale.ROOT));
      json.writeBooleanField("whiten", model.whitened());
      json.writeNumberField("pixels", model.pixels());
      json.writeNumberField("bandCount", bands.count());
      json.writeFieldName("bands");
      json.writeArray(
          Arrays.stream(bands.used()).map(band -> band + 1).toArray(), 0, bands.used().length);
      writeVector(json, "wavelengths", bands.wavelengths());
      json.writeStringField("wavelengthUnit", bands.wavelengthUnit());
      json.writeStringField("unit", bands.unit());
      writeVector(json, "mean", axes.mean());
      if (model.standardized()) {
        writeVector(json, "scale", axes.scale());
      }
      writeVector(json, "eigenvalues", axes.eigenvalues());
      writeMatrix(json, "components", axes.components());
      if (model.method() == Method.MNF) {
        writeMatrix(json, "inverse", axes.inverse());
      }
      json.writeEndObject();
    }
    bytes.write('\n');
    return bytes.toByteArray();
  }

  static PcaModel read(String name, String text) throws BadInputException {
    try {
      return new ModelFile(name, new ObjectMapper().readTree(text)).model();
    } catch (JsonProcessingException malformed) {
      throw refusal(name, "it is not JSON, or is cut short");
    }
  }

  private PcaModel model() throws BadInputException {
    if (!root.path("format").asText().equals(FORMAT)) {
      throw refusal(name, "it is not a model of principal components");
    }
    if (root.path("version").asInt() != VERSION) {
      throw new BadInputException(
          name,
          "it is a model of version "
              + root.path("version").asText("0")
              + ", and this skytile reads "
              + VERSION,
          "Use the skytile that wrote it, or fit the model again.");
    }
    String method = root.path("method").asText();
    require(method.equals("pca") || method.equals("mnf"), "method");
    PcaModel.Bands bands = bands();
    int n = bands.used().length;
    double[] scale = root.has("scale") ? vector("scale", root.path("scale"), n) : Axes.ones(n);
    require(Arrays.stream(scale).allMatch(value -> value > 0), "scale");
    double[] eigenvalues = vector("eigenvalues", root.path("eigenvalues"), n);
    require(Arrays.stream(eigenvalues).allMatch(value -> value >= 0), "eigenvalues");
    int kept = root.path("components").size();
    require(kept >= 1 && kept <= n, "components");
    DoubleMatrix components = matrix("components", kept, n);
    DoubleMatrix inverse = method.equals("mnf") ? matrix("inverse", kept, n) : components;
    return new PcaModel(
        Method.valueOf(method.toUpperCase(Locale.ROOT)),
        root.has("scale"),
        root.path("whiten").asBoolean(),
        root.path("pixels").asLong(),
        bands,
        new Axes(vector("mean", root.path("mean"), n), scale, eigenvalues, components, inverse));
  }

  private PcaModel.Bands bands() throws BadInputException {
    int count = root.path("bandCount").asInt();
    require(count > 0, "bandCount");
    int[] used = new int[root.path("bands").size()];
    require(used.length > 0, "bands");
    for (int i = 0; i < used.length; i++) {
      used[i] = root.path("bands").path(i).asInt() - 1;
      require(used[i] > (i == 0 ? -1 : used[i - 1]) && used[i] < count, "bands");
    }
    JsonNode listed = root.path("wavelengths");
    double[] wavelengths =
        listed.isEmpty() ? new double[0] : vector("wavelengths", listed, used.length);
    return new PcaModel.Bands(
        count,
        used,
        wavelengths,
        root.path("wavelengthUnit").asText(""),
        root.path("unit").asText(""));
  }

  private DoubleMatrix matrix(String key, int rows, int columns) throws BadInputException {
    double[][] values = new double[rows][];
    for (int row = 0; row < rows; row++) {
      values[row] = vector(key, root.path(key).path(row), columns);
    }
    return DoubleMatrix.of(
        Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray(), rows, columns);
  }

  private double[] vector(String key, JsonNode array, int length) throws BadInputException {
    require(array.isArray() && array.size() == length, key);
    double[] values = new double[length];
    for (int i = 0; i < length; i++) {
      values[i] = array.get(i).doubleValue();
      require(array.get(i).isNumber() && Double.isFinite(values[i]), key);
    }
    return values;
  }

  private void require(boolean sound, String key) throws BadInputException {
    if (!sound) {
      throw refusal(name, "its \"" + key + "\" is missing or does not fit the rest");
    }
  }

  private static BadInputException refusal(String name, String reason) {
    return new BadInputException(name, reason, "Give a file that pca --model wrote.");
  }

  private static void writeVector(JsonGenerator json, String key, double[] values)
      throws IOException {
    json.writeFieldName(key);
    json.writeArray(values, 0, values.length);
  }

  private static void writeMatrix(JsonGenerator json, String key, DoubleMatrix matrix)
      throws IOException {
    json.writeArrayFieldStart(key);
    for (int row = 0; row < matrix.rows(); row++) {
      json.writeArray(matrix.rowRange(row, 1).copy().data(), 0, matrix.columns());
    }
    json.writeEndArray();
  }
}
