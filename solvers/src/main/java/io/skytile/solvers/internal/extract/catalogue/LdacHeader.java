package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.ops.background.SkyModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An image's header, with the cards in which SCAMP and PSFEx look up how it was extracted. */
public final class LdacHeader {
  private static final int MAX_TEXT = 66;

  private LdacHeader() {}

  public static List<String> cards(
      ImageInfo image, Catalogue catalogue, SkyModel sky, int objects) {
    ExtractSettings settings = catalogue.settings();
    DetectionSettings detection = settings.detection();
    double threshold = detection.threshold() * (detection.absolute() ? 1 : sky.globalRms());
    Map<String, String> added = new LinkedHashMap<>();
    if (!Cards.of(image.metadata().cards()).keys().contains("NAXIS2")) {
      added.put("SIMPLE", "T");
      added.put("BITPIX", "-32");
      added.put("NAXIS", "2");
      added.put("NAXIS1", Integer.toString(image.width()));
      added.put("NAXIS2", Integer.toString(image.height()));
    }
    List<String> cards = cards(added);
    int first = cards.size();
    added.put("FITSFILE", text(image.file().substring(image.file().lastIndexOf('/') + 1)));
    added.put("FITSEXT", Integer.toString(Math.max(1, image.index())));
    added.put("SEXBKGND", real(sky.globalSky()));
    added.put("SEXBKDEV", real(sky.globalRms()));
    added.put("SEXTHLD", real(threshold));
    added.put("SEXATHLD", real(threshold * settings.measures().analysisRatio()));
    added.put("SEXNFIN", Integer.toString(objects));
    added.put("SEXGAIN", real(catalogue.camera().gain()));
    added.put("SEXSATLV", real(catalogue.camera().saturation()));
    added.put("SEXMGZPT", real(settings.measures().zeroPoint()));
    added.put("SEXMINAR", Integer.toString(detection.minArea()));
    added.put("SEXAPED1", real(2 * settings.photometry().apertureRadius()));
    for (String card : image.metadata().cards()) {
      if (!added.containsKey(Cards.keyOf(card))) {
        cards.add(card);
      }
    }
    cards.addAll(cards(added).subList(first, added.size()));
    return cards;
  }

  private static List<String> cards(Map<String, String> values) {
    List<String> cards = new ArrayList<>();
    values.forEach(
        (key, value) ->
            cards.add(
                String.format(
                    Locale.ROOT, value.startsWith("'") ? "%-8s= %s" : "%-8s= %20s", key, value)));
    return cards;
  }

  private static String real(double value) {
    return String.format(Locale.ROOT, "%.12E", Math.min(value, Float.MAX_VALUE));
  }

  private static String text(String value) {
    String plain = TableFormat.ascii(value).replace("'", "%27");
    return "'" + plain.substring(0, Math.min(MAX_TEXT, plain.length())) + "'";
  }
}
