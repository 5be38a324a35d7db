package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Planes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The images that a command takes of one file, and what else the file holds. */
public final class Chips {
  private final List<ImageInfo> chosen;
  private final List<String> primaryCards;
  private final Map<Integer, Integer> places = new HashMap<>();
  private final boolean versionsDiffer;
  private final SortedMap<Integer, String> rest;
  private final List<Integer> lookupTables;

  Chips(ImageFile file, List<ImageInfo> chosen) throws IOException {
    this.chosen = chosen;
    this.primaryCards = file.primaryCards();
    chosen.forEach(chip -> places.put(chip.index(), places.size()));
    this.versionsDiffer =
        chosen.stream().map(Planes::version).filter(text -> text.matches("\\d+")).distinct().count()
            == chosen.size();
    this.rest = new TreeMap<>(file.otherHdus());
    for (ImageInfo image : file.images()) {
      rest.put(image.index(), image.name().isEmpty() ? Planes.keyOf(image) : image.name());
    }
    for (ImageInfo chip : chosen) {
      rest.remove(chip.index());
      chip.planes().values().forEach(plane -> rest.remove(plane.index()));
    }
    this.lookupTables =
        file.images().stream()
            .filter(Planes::isLookupTable)
            .map(ImageInfo::index)
            .filter(rest::containsKey)
            .toList();
  }

  /**
   * The images of another file that go with some chips: those of the same EXTNAME and EXTVER where
   * these tell them apart, else those in the same places.
   *
   * @param picked whether the user named the other's HDU; one such image goes with every chip
   */
  public static List<ImageInfo> partners(
      List<ImageInfo> chips, List<ImageInfo> others, boolean picked) throws BadInputException {
    if (others.size() == 1 && (picked || chips.size() == 1)) {
      return Collections.nCopies(chips.size(), others.get(0));
    }
    Map<String, ImageInfo> byLabel = new HashMap<>();
    others.forEach(image -> byLabel.put(label(image), image));
    Set<String> wanted = chips.stream().map(Chips::label).collect(Collectors.toSet());
    boolean labelled = byLabel.size() == others.size() && wanted.size() == chips.size();
    String file = others.get(0).file();
    String remedy = "Give files of the same layout, or pick an image of each with FILE[2].";
    if (others.size() != chips.size()) {
      throw new BadInputException(
          file,
          "it has %d science image(s), but %s has %d"
              .formatted(others.size(), chips.get(0).file(), chips.size()),
          remedy);
    }
    if (!labelled || Collections.disjoint(wanted, byLabel.keySet())) {
      return others;
    }
    List<ImageInfo> partners = new ArrayList<>();
    for (ImageInfo chip : chips) {
      ImageInfo partner = byLabel.get(label(chip));
      if (partner == null) {
        throw new BadInputException(
            file, "it has no HDU [%s], as %s has".formatted(label(chip), chip.file()), remedy);
      }
      partners.add(partner);
    }
    return partners;
  }

  private static String label(ImageInfo image) {
    String version = Planes.version(image);
    return image.name().toUpperCase(Locale.ROOT)
        + (version.isEmpty() || version.equals("1") ? "" : "," + version);
  }

  public int count() {
    return chosen.size();
  }

  public ImageInfo first() {
    return chosen.get(0);
  }

  /**
   * The EXTVER of a chip's planes: its own if all chips have different ones, else its place from 1.
   */
  public String planeVersion(ImageInfo chip) {
    return versionsDiffer
        ? Planes.version(chip)
        : Integer.toString(places.getOrDefault(chip.index(), 0) + 1);
  }

  public List<String> primaryCards() {
    return primaryCards;
  }

  /** The names of the HDUs that are neither chips nor their planes, by index. */
  public SortedMap<Integer, String> rest() {
    return Collections.unmodifiableSortedMap(rest);
  }

  /** Those of the rest that hold distortions. */
  public List<Integer> lookupTables() {
    return lookupTables;
  }
}
