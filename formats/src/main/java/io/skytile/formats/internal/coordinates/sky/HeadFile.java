package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Escapes;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.io.TextFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A text file of header cards beside an image, as SCAMP writes them: {@code x.head} for {@code
 * x.fits}. It has one card a line, and a block up to END for each image of the file.
 *
 * @param name the file, for messages
 * @param blocks the cards that have values, in the standard's fixed format
 */
public record HeadFile(String name, List<List<String>> blocks) {
  /** The setting that replaces ".head". With {@link #NO_SUFFIX}, no such file is read. */
  public static final String SUFFIX_KEY = "skytile.header.suffix";

  public static final String NO_SUFFIX = "none";

  private static final int MAX_BYTES = 16 << 20;
  private static final Pattern COMMENTARY = Pattern.compile("(?is)(COMMENT|HISTORY|[#/]).*|");
  private static final Pattern END = Pattern.compile("(?i)END(\\s.*)?");
  private static final Pattern PV = Pattern.compile("PV\\d+_\\d+|PROJP\\d");
  private static final Pattern CD = Pattern.compile("CD\\d+_\\d+|CD00\\d00\\d");
  private static final Pattern PC = Pattern.compile("PC\\d+_\\d+|PC00\\d00\\d");
  private static final Pattern STEP = Pattern.compile("CDELT[12]|CROTA[12]");
  private static final Pattern SIP = Pattern.compile("[AB]P?_(ORDER|DMAX|\\d+_\\d+)");
  private static final Pattern FRAME = Pattern.compile("RADESYS|RADECSYS");
  private static final Pattern OTHER_DISTORTION =
      Pattern.compile("AMD[XY]\\d+|WAT\\d_\\d+|(C[PQ]|D2IM)(DIS|ERR)\\d|D[PQ]\\d|D2IM\\d|AXISCORR");

  /** The file that goes with an image, or with an output that is yet to be written. */
  public static Optional<Path> beside(Path image, Configuration conf) throws IOException {
    for (String name : names(Section.strip(image.getName()), conf)) {
      Path head = ByteSources.sibling(image, name);
      if (ByteSources.isFile(head, conf)) {
        return Optional.of(head);
      }
    }
    return Optional.empty();
  }

  /** What it may be called. For x.fits.fz, SExtractor and SWarp read x.fits.head. */
  public static List<String> names(String image, Configuration conf) {
    String suffix = conf.get(SUFFIX_KEY, ".head");
    if (suffix.isEmpty() || suffix.equalsIgnoreCase(NO_SUFFIX)) {
      return List.of();
    }
    int dot = image.lastIndexOf('.');
    return Stream.of(dot > 0 ? image.substring(0, dot) : image, ImageFileNames.stem(image))
        .map(stem -> stem + suffix)
        .filter(name -> !name.equals(image))
        .distinct()
        .toList();
  }

  public static HeadFile read(Path path, Configuration conf) throws IOException {
    try (ByteSource source = ByteSources.open(path, conf)) {
      return parse(source.name(), TextFiles.read(source, MAX_BYTES));
    }
  }

  /** The result has at least one block. */
  static HeadFile parse(String name, String text) throws BadInputException {
    List<List<String>> blocks = new ArrayList<>();
    List<String> block = new ArrayList<>();
    int number = 0;
    for (String line : lines(text)) {
      number++;
      String card = line.replace('\t', ' ').replace('\u00a0', ' ').strip();
      if (END.matcher(card).matches()) {
        blocks.add(List.copyOf(block));
        block.clear();
      } else if (!COMMENTARY.matcher(card).matches()) {
        block.add(fixedFormat(name, number, card));
      }
    }
    if (!block.isEmpty()) {
      blocks.add(List.copyOf(block));
    }
    if (blocks.isEmpty()) {
      throw new BadInputException(name, "it holds no header card", "Write it again, or remove it.");
    }
    return new HeadFile(name, List.copyOf(blocks));
  }

  /** A header that was saved as it lies in a FITS file has no line ends. */
  private static List<String> lines(String text) {
    List<String> lines = text.lines().toList();
    if (lines.size() != 1 || lines.get(0).length() % CardText.LENGTH != 0) {
      return lines;
    }
    List<String> cards = new ArrayList<>();
    CardText.wrap("", "", lines.get(0), cards);
    return cards;
  }

  private static String fixedFormat(String name, int number, String line) throws BadInputException {
    int equals = line.indexOf('=');
    String card = line;
    if (equals > 0 && !line.startsWith("HIERARCH ") && !line.startsWith("CONTINUE")) {
      String key = Cards.keyOf(line.substring(0, equals).strip() + "=");
      card = "%-8s= %s".formatted(key, line.substring(equals + 1).strip());
    }
    card = Escapes.printable(card, "");
    String cut = CardText.pad(card, CardText.LENGTH);
    String key = Cards.keyOf(cut);
    boolean whole = Cards.of(List.of(cut)).text(key).equals(Cards.of(List.of(card)).text(key));
    if (!line.startsWith("CONTINUE") && (key.isEmpty() || !whole)) {
      throw new BadInputException(
          name,
          "line " + number + " is not a header card",
          "Write it as KEY = value, in up to 80 characters.");
    }
    return cut;
  }

  /** An image's metadata under one block. Cards on how pixels are stored have no effect. */
  public static Metadata override(Metadata own, List<String> block) {
    Metadata given = FitsMetadata.withoutStorageCards(Metadata.ofCards(block));
    Set<String> keys = Cards.of(given.cards()).keys();
    Predicate<String> outdated = outdatedBy(keys);
    List<String> cards = new ArrayList<>();
    boolean dropping = false;
    for (String card : own.cards()) {
      dropping = card.startsWith("CONTINUE") ? dropping : outdated.test(Cards.keyOf(card));
      if (!dropping) {
        cards.add(card);
      }
    }
    cards.addAll(given.cards());
    return own.withCards(cards).withUnit(keys.contains("BUNIT") ? given.unit() : own.unit());
  }

  private static Predicate<String> outdatedBy(Set<String> keys) {
    List<Pattern> families = new ArrayList<>();
    if (has(keys, PV)) {
      families.add(PV);
    }
    if (has(keys, CD)) {
      families.addAll(List.of(PC, STEP));
    }
    if (has(keys, PC)) {
      families.add(CD);
    }
    if (has(keys, FRAME)) {
      families.add(FRAME);
    }
    // A new solution is whole: an old distortion of another kind would be counted twice.
    if (has(keys, PV) || has(keys, SIP) || keys.contains("CTYPE1")) {
      families.addAll(List.of(SIP, OTHER_DISTORTION));
    }
    return key ->
        keys.contains(key) || families.stream().anyMatch(family -> family.matcher(key).matches());
  }

  private static boolean has(Set<String> keys, Pattern family) {
    return keys.stream().anyMatch(key -> family.matcher(key).matches());
  }
}
