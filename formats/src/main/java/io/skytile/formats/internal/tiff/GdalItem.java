package io.skytile.formats.internal.tiff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One entry of the GDAL_METADATA tag, a flat list in XML.
 *
 * @param band 0-based, or {@link #IMAGE}
 * @param role set for what GDAL itself understands of a band, such as its scale
 */
record GdalItem(String domain, int band, String role, String name, String value) {
  static final int IMAGE = -1;

  private static final Pattern ITEM = Pattern.compile("<Item\\s([^<>]*+)>([^<]*+)</Item>");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\b(\\w++)\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)')");
  private static final Pattern ENTITY =
      Pattern.compile("&(?:(lt|gt|quot|apos|amp)|#(\\d{1,6})|#x(\\p{XDigit}{1,5}));");
  private static final Map<String, String> ENTITIES =
      Map.of("lt", "<", "gt", ">", "quot", "\"", "apos", "'", "amp", "&");

  static List<GdalItem> parse(String xml) {
    List<GdalItem> items = new ArrayList<>();
    for (Matcher item = ITEM.matcher(xml); item.find(); ) {
      Map<String, String> attributes = new HashMap<>();
      for (Matcher pair = ATTRIBUTE.matcher(item.group(1)); pair.find(); ) {
        attributes.put(pair.group(1), unescape(pair.group(pair.start(2) < 0 ? 3 : 2)));
      }
      String sample = attributes.getOrDefault("sample", "");
      items.add(
          new GdalItem(
              attributes.getOrDefault("domain", ""),
              sample.matches("\\d{1,9}") ? Integer.parseInt(sample) : IMAGE,
              attributes.getOrDefault("role", "").toLowerCase(Locale.ROOT),
              attributes.getOrDefault("name", ""),
              unescape(unescape(item.group(2)))));
    }
    return items;
  }

  /** GDAL escapes each value twice, and so undoes that twice. */
  static String format(List<GdalItem> items) {
    StringBuilder xml = new StringBuilder("<GDALMetadata>\n");
    for (GdalItem item : items) {
      xml.append("  <Item")
          .append(attribute("name", item.name))
          .append(attribute("sample", item.band == IMAGE ? "" : Integer.toString(item.band)))
          .append(attribute("role", item.role))
          .append(attribute("domain", item.domain))
          .append('>')
          .append(escape(escape(item.value)))
          .append("</Item>\n");
    }
    return items.isEmpty() ? "" : xml + "</GDALMetadata>\n";
  }

  private static String attribute(String name, String value) {
    return value.isEmpty() ? "" : " " + name + "=\"" + escape(value) + "\"";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cntrl}&&[^\t\n\r]]", " ");
  }

  private static String unescape(String text) {
    return ENTITY
        .matcher(text)
        .replaceAll(
            entity -> {
              if (entity.group(1) != null) {
                return ENTITIES.getOrDefault(entity.group(1), "");
              }
              boolean decimal = entity.group(2) != null;
              int point = Integer.parseInt(entity.group(decimal ? 2 : 3), decimal ? 10 : 16);
              return Matcher.quoteReplacement(Character.toString(point));
            });
  }
}
