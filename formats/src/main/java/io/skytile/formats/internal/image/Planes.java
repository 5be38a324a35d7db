package io.skytile.formats.internal.image;

import io.skytile.formats.internal.coordinates.CardText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The images that go with a science image and are never science themselves: its weights, mask and
 * errors. A plane's key is the word that marks its HDU, such as WEIGHT or DQ.
 */
public final class Planes {
  /** Inverse variances; 0 where a pixel is not to be used. */
  public static final String WEIGHT = "WEIGHT";

  /** Bits that tell what is wrong with a pixel. */
  public static final String MASK = "MASK";

  /** The significance of a difference, in standard deviations. */
  public static final String SCORE = "SCORE";

  /** The order in which an image's planes are written. */
  public static final Comparator<String> ORDER =
      Comparator.<String>comparingInt(key -> -List.of(SCORE, MASK, WEIGHT).indexOf(key))
          .thenComparing(Comparator.naturalOrder());

  /** Alone or as a last word, as in CCD1.MASK. Keep docs/hdus.md equal. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?:(.*)[._ -])?(MASK|MSK|BPM|DQ|QUALITY|FLAGS?|WEIGHTS?|WGT|WHT|IVAR|INVVAR|ERR|ERRORS?"
              + "|RMS|SIGMA|UNCERT|UNCERTAINTY|VAR|VARIANCE|VAR_POISSON|VAR_RNOISE|VAR_FLAT"
              + "|SCORE|CON|CTX|SAMP|TIME|AREA|WCSDVARR|D2IMARR)[._-]?\\d*");

  /** Archives that name an HDU after its chip say in one of these what it holds. */
  private static final List<String> KIND_KEYS = List.of("DES_EXT", "EXTTYPE");

  private static final String OWN_KEY = "SKYPLANE";

  private Planes() {}

  /** The key of a mask, weight or error image; empty for science. */
  public static String keyOf(ImageInfo image) {
    String key = keyIn(image.name());
    for (int i = 0; key.isEmpty() && i < KIND_KEYS.size(); i++) {
      key = keyIn(card(image, KIND_KEYS.get(i)));
    }
    return key;
  }

  /** Whether an HDU of this name is taken for a plane. */
  public static boolean isKey(String name) {
    return !keyIn(name).isEmpty();
  }

  /** Whether skytile computed the plane, so that its values mean what skytile's do. */
  public static boolean isOwn(ImageInfo plane) {
    // A stored plane is always marked as one, so an unmarked one has just been computed.
    return card(plane, OWN_KEY).equals("T") || (plane.index() == 0 && keyOf(plane).isEmpty());
  }

  /** Whether an image is a table of distortions, to which the WCS of others refers. */
  public static boolean isLookupTable(ImageInfo image) {
    return List.of("WCSDVARR", "D2IMARR").contains(keyIn(image.name()));
  }

  /** The metadata of a computed plane, with the cards by which it is known again. */
  public static Metadata named(Metadata metadata, String key, String version) {
    List<String> cards = new ArrayList<>();
    cards.add(CardText.pad("EXTNAME = '%-8s'".formatted(key), CardText.LENGTH));
    cards.add(CardText.ofNumber("EXTVER", version));
    cards.add(CardText.ofNumber(OWN_KEY, "T"));
    Set<String> replaced = new HashSet<>(KIND_KEYS);
    replaced.addAll(List.of("EXTNAME", "HDUNAME", "EXTVER", "INHERIT", OWN_KEY));
    metadata.cards().stream()
        .filter(card -> !replaced.contains(CardText.keyword(card)))
        .forEach(cards::add);
    return metadata.withCards(cards);
  }

  /** An image's EXTVER, or empty. */
  public static String version(ImageInfo image) {
    return card(image, "EXTVER");
  }

  /** The images of one file, with each science image given its planes. */
  public static List<ImageInfo> attach(List<ImageInfo> images) {
    if (images.size() < 2) {
      return List.copyOf(images);
    }
    List<ImageInfo> chips = new ArrayList<>();
    Map<String, List<ImageInfo>> byKey = new HashMap<>();
    for (ImageInfo image : images) {
      String key = keyOf(image);
      if (key.isEmpty()) {
        chips.add(image);
      } else if (!isLookupTable(image)) {
        byKey.computeIfAbsent(key, first -> new ArrayList<>()).add(image);
      }
    }
    Map<Integer, Map<String, ImageInfo>> planes = new HashMap<>();
    byKey.forEach(
        (key, ofKey) ->
            pair(ofKey, chips)
                .forEach(
                    (chip, plane) ->
                        planes.computeIfAbsent(chip, first -> new HashMap<>()).put(key, plane)));
    return images.stream()
        .map(image -> image.withPlanes(planes.getOrDefault(image.index(), Map.of())))
        .toList();
  }

  /** A plane belongs to the chip of its name, else of its EXTVER, else of its place. */
  private static Map<Integer, ImageInfo> pair(List<ImageInfo> planes, List<ImageInfo> chips) {
    Map<String, ImageInfo> byName = unique(chips, chip -> chip.name().toUpperCase(Locale.ROOT));
    Map<String, ImageInfo> byVersion = unique(chips, Planes::version);
    TreeMap<Integer, ImageInfo> byIndex = new TreeMap<>();
    chips.forEach(chip -> byIndex.put(chip.index(), chip));
    boolean versionsDiffer = !unique(planes, Planes::version).isEmpty();
    Map<Integer, ImageInfo> paired = new HashMap<>();
    for (int place = 0; place < planes.size(); place++) {
      ImageInfo plane = planes.get(place);
      ImageInfo chip = byName.get(chipName(plane));
      if (chip == null && versionsDiffer) {
        chip = byVersion.get(version(plane));
      }
      if (chip == null && planes.size() == chips.size()) {
        chip = chips.get(place);
      }
      Map.Entry<Integer, ImageInfo> before = byIndex.lowerEntry(plane.index());
      if (chip == null && before != null) {
        chip = before.getValue();
      }
      if (chip != null && chip.bounds().equals(plane.bounds())) {
        paired.putIfAbsent(chip.index(), plane);
      }
    }
    return paired;
  }

  /** Empty unless each image has a label of its own. */
  private static Map<String, ImageInfo> unique(
      List<ImageInfo> images, Function<ImageInfo, String> label) {
    Map<String, ImageInfo> byLabel = new HashMap<>();
    images.forEach(image -> byLabel.put(label.apply(image), image));
    return byLabel.size() == images.size() && !byLabel.containsKey("") ? byLabel : Map.of();
  }

  private static String chipName(ImageInfo plane) {
    String name = plane.name().toUpperCase(Locale.ROOT);
    Matcher words = NAME.matcher(name);
    return words.matches() ? Objects.requireNonNullElse(words.group(1), "") : name;
  }

  private static String keyIn(String name) {
    Matcher words = NAME.matcher(name.toUpperCase(Locale.ROOT));
    return words.matches() ? words.group(2) : "";
  }

  private static String card(ImageInfo image, String key) {
    return CardText.find(image.metadata().cards(), key).map(CardText::text).orElse("");
  }
}
