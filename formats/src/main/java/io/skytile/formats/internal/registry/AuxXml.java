package io.skytile.formats.internal.registry;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.coordinates.Wkt;
import io.skytile.formats.internal.image.Band;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** GDAL's {@code .aux.xml}: what it knows of an image that the image's own file does not hold. */
record AuxXml(Element root) {
  static final int MAX_BYTES = 64 << 20;

  /** Fails with the parser's words if the text is not such a file. */
  static AuxXml parse(String text) throws IOException, SAXException {
    DocumentBuilder builder;
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      builder = factory.newDocumentBuilder();
    } catch (ParserConfigurationException impossible) {
      throw new IllegalStateException(impossible);
    }
    // The default would also print each fault.
    builder.setErrorHandler(new DefaultHandler());
    Element root =
        builder.parse(new InputSource(new StringReader(text.strip()))).getDocumentElement();
    if (!root.getTagName().equals("PAMDataset")) {
      throw new SAXException("it holds no PAMDataset");
    }
    return new AuxXml(root);
  }

  /** What it says of the image's place; absent parts are as in {@link Georeference#NONE}. */
  Georeference place(Consumer<String> warnings) {
    List<Double> t = Numbers.parseAll(text(root, "GeoTransform").orElse(""));
    boolean whole = t.size() == 6 && t.stream().allMatch(Double::isFinite);
    if (!whole && !t.isEmpty()) {
      warnings.accept("its GeoTransform is not six numbers");
    }
    List<ControlPoint> points = new ArrayList<>();
    Optional<String> system = text(root, "SRS");
    for (Element list : children(root, "GCPList")) {
      for (Element p : children(list, "GCP")) {
        points.add(
            new ControlPoint(
                number(p, "Pixel"),
                number(p, "Line"),
                number(p, "X"),
                number(p, "Y"),
                number(p, "Z")));
      }
      system =
          system.or(
              () -> Optional.of(list.getAttribute("Projection")).filter(wkt -> !wkt.isEmpty()));
    }
    if (root.getElementsByTagName("SourceGCPs").getLength() > 0) {
      warnings.accept("the control points that ArcGIS put there are not applied");
    }
    Node esri = root.getElementsByTagName("WKT").item(0);
    system = system.or(() -> Optional.ofNullable(esri).map(Node::getTextContent));
    Optional<Crs> crs = system.flatMap(Wkt::parse);
    if (system.isPresent() && crs.isEmpty()) {
      warnings.accept("its coordinate system is not understood");
    }
    return new Georeference(
        whole ? new Affine(t.get(0), t.get(1), t.get(2), t.get(3), t.get(4), t.get(5)) : null,
        whole ? List.of() : points,
        crs.orElse(Crs.NONE),
        List.of());
  }

  /** The image's own metadata items. */
  Map<String, String> items() {
    return items(root);
  }

  /** The entries of the bands that have one, by their 0-based numbers. */
  Map<Integer, Element> bands() {
    Map<Integer, Element> bands = new HashMap<>();
    children(root, "PAMRasterBand")
        .forEach(band -> bands.put((int) number(band, "band") - 1, band));
    return bands;
  }

  /**
   * A band with what its entry says. Takes whether a scale of its own comes first, as a TIFF's
   * does.
   */
  static Band restate(Band own, Element entry, boolean ownScaleFirst) {
    Map<String, String> items = items(entry);
    double scale = Numbers.parse(text(entry, "Scale").orElse(""), Double.NaN);
    double offset = Numbers.parse(text(entry, "Offset").orElse(""), Double.NaN);
    // Either of the two replaces both of the file's.
    boolean scaled = Double.isFinite(scale) || Double.isFinite(offset);
    Band band =
        new Band(
            text(entry, "Description").orElse(own.name()),
            text(entry, "UnitType").orElse(own.unit()),
            Numbers.parse(items.getOrDefault("wavelength", ""), own.wavelength()),
            own.fwhm(),
            own.bad(),
            Double.isFinite(scale) ? scale : scaled ? 1 : own.scale(),
            Double.isFinite(offset) ? offset : scaled ? 0 : own.offset());
    return ownScaleFirst && own.isScaled() ? band.withScale(own.scale(), own.offset()) : band;
  }

  /** The text has only 15 digits, so GDAL adds the bits of a value that needs more. */
  static Optional<String> nodata(Element entry) {
    return children(entry, "NoDataValue").stream()
        .findFirst()
        .map(
            value -> {
              String bits = value.getAttribute("le_hex_equiv");
              return bits.matches("\\p{XDigit}{16}")
                  ? Double.toString(
                      Double.longBitsToDouble(Long.reverseBytes(Long.parseUnsignedLong(bits, 16))))
                  : value.getTextContent();
            });
  }

  static Map<String, String> items(Element parent) {
    Map<String, String> items = new LinkedHashMap<>();
    for (Element list : children(parent, "Metadata")) {
      if (list.getAttribute("domain").isEmpty()) {
        children(list, "MDI")
            .forEach(item -> items.put(item.getAttribute("key"), item.getTextContent()));
      }
    }
    return items;
  }

  static Optional<String> text(Element parent, String name) {
    return children(parent, name).stream()
        .map(child -> child.getTextContent().strip())
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  private static double number(Element element, String attribute) {
    return Numbers.parse(element.getAttribute(attribute), 0);
  }

  private static List<Element> children(Element parent, String name) {
    List<Element> found = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child && child.getTagName().equalsIgnoreCase(name)) {
        found.add(child);
      }
    }
    return found;
  }
}
