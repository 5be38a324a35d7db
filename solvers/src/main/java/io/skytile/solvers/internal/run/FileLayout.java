package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.fits.FitsEncoders;
import io.skytile.formats.internal.fits.HduPlace;
import io.skytile.formats.internal.fits.InheritedCards;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.Chips;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.write.HduPieces;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.solvers.internal.ops.Operation;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Where one image and its planes go within the files of its input's result: each in a file of its
 * own, or as HDUs among those of the other chips.
 */
final class FileLayout {
  /**
   * What a chain means for the layout of its files.
   *
   * @param selectors the HDU that the user picked of each file of each bundle, or empty
   * @param copies whether no operation comes between, so that tables hold for the result too
   */
  record Rules(Chain.Hdus hdus, List<List<String>> selectors, boolean copies, boolean usesPlanes)
      implements Serializable {
    static Rules of(Chain chain) {
      return new Rules(
          chain.hdus(),
          chain.inputs().members().stream()
              .map(bundle -> bundle.stream().map(InputFile::selector).toList())
              .toList(),
          chain.operations().isEmpty(),
          chain.operations().stream().anyMatch(Operation::usesPlanes));
    }
  }

  private static final int BEFORE_ALL = -1;

  private final Rules rules;
  private final Regions image;
  private final ImageInfo result;
  private final String path;
  private final ImageInfo stored;
  private final Chips chips;
  private final boolean picked;
  private final List<ImageOutput> outputs = new ArrayList<>();
  private final List<String> planes = new ArrayList<>();
  private final List<String> pieces = new ArrayList<>();
  private final List<String> losses = new ArrayList<>();
  private final Set<Integer> copied = new HashSet<>();

  /** Writes the headers and tables that come with the first chip. */
  FileLayout(Rules rules, Regions image, List<ImageWriter.Destination> destinations)
      throws IOException {
    this.rules = rules;
    this.image = image;
    this.result = image.images().get(0);
    Recipe.Stored origin = image.recipe().origin();
    String selector = rules.selectors().get(image.input()).get(0);
    this.path = origin.path();
    this.stored = image.files().image(path, origin.index());
    this.chips = image.files().chips(path, rules.hdus().choice(), selector);
    this.picked = !selector.isEmpty();
    Set<String> apart =
        destinations.stream().map(ImageWriter.Destination::plane).collect(Collectors.toSet());
    try {
      for (ImageWriter.Destination destination : destinations) {
        add(destination, apart);
      }
    } catch (OutputException doesNotFit) {
      throw doesNotFit.forInput(result.file());
    }
  }

  /** What is to be written, the image itself first. */
  List<ImageOutput> outputs() {
    return outputs;
  }

  /** The key of each output's plane; the image's is empty. */
  List<String> planes() {
    return planes;
  }

  List<String> pieces() {
    return pieces;
  }

  /** Whether no other chip adds to the files. */
  boolean isWholeFile() {
    return chips.count() == 1;
  }

  private boolean isFirstChip() {
    return chips.first().index() == stored.index();
  }

  private void add(ImageWriter.Destination to, Set<String> apart) throws IOException {
    String name = to.nameOf(image.input());
    boolean fits = ImageFormat.of(name) == ImageFormat.FITS;
    if (!fits && !isWholeFile()) {
      throw new BadInputException(
          stored.file(),
          "it has %d science images, and %s can hold one".formatted(chips.count(), name),
          "Write FITS, or pick an image with FILE[%d].".formatted(stored.index()));
    }
    boolean own = to.plane().isEmpty();
    List<String> following = own && fits ? following(apart) : List.of();
    List<Integer> extras = own && fits && isFirstChip() ? extras() : List.of();
    ImageSpec spec = spec(to, own ? result : image.plane(to.plane()));
    ImageFormat.of(name).loss(spec).ifPresent(loss -> losses.add(name + ": " + loss));
    boolean primary = !fits || isPrimary();
    if (primary && !wasPrimary() && rules.hdus() == Chain.Hdus.SCIENCE) {
      Metadata header = spec.metadata();
      spec =
          spec.withMetadata(
              header.withCards(new InheritedCards(primaryCards()).mergedInto(header.cards())));
    }
    planes.add(to.plane());
    if (primary && isWholeFile() && following.isEmpty() && extras.isEmpty()) {
      outputs.add(ImageOutput.create(name, to.file(image.input()), to.scratch(), spec));
      return;
    }
    HduPieces file = to.pieces(image.input());
    addPiece(
        file,
        primary ? BEFORE_ALL : stored.index(),
        0,
        spec,
        primary ? HduPlace.PRIMARY : HduPlace.EXTENSION);
    for (String key : following) {
      addPlane(to, key);
    }
    Configuration conf = image.configuration();
    if (isFirstChip() && !primary) {
      Metadata header = recorded(to, Metadata.ofCards(primaryCards()));
      pieces.add(file.write(conf, BEFORE_ALL, out -> out.write(FitsEncoders.emptyPrimary(header))));
    }
    for (int hdu : extras) {
      pieces.add(file.write(conf, hdu, out -> image.files().file(path).copyHdu(hdu, out)));
      copied.add(hdu);
    }
  }

  private boolean wasPrimary() {
    return CardText.find(stored.metadata().cards(), "XTENSION").isEmpty();
  }

  private boolean isPrimary() {
    return isFirstChip()
        && (wasPrimary() || (isWholeFile() && rules.hdus() != Chain.Hdus.SAME_LAYOUT));
  }

  /** Of one image, only the planes that skytile made come along unasked. */
  private List<String> following(Set<String> apart) {
    boolean one = rules.hdus() == Chain.Hdus.FIRST;
    return result.planes().keySet().stream()
        .filter(key -> Planes.isKey(key) && !apart.contains(key))
        .filter(key -> !isPassedOn(key) || (!picked && (!one || Planes.isOwn(image.plane(key)))))
        .sorted(Planes.ORDER)
        .toList();
  }

  private boolean isPassedOn(String key) {
    return image.plane(key).equals(stored.planes().get(key));
  }

  /** The HDUs that are copied as they are stored. */
  private List<Integer> extras() {
    if (rules.hdus() == Chain.Hdus.FIRST) {
      return List.of();
    }
    if (rules.copies() && !picked) {
      return List.copyOf(chips.rest().tailMap(1).keySet());
    }
    return refersToLookups() ? chips.lookupTables() : List.of();
  }

  private boolean refersToLookups() {
    return !chips.lookupTables().isEmpty()
        && result.metadata().cards().stream()
            .anyMatch(card -> card.matches("(?i)(C[PQ]DIS|D2IM).*"));
  }

  /** A plane that is passed on keeps its header and its place in the file. */
  private void addPlane(ImageWriter.Destination to, String key) throws OutputException {
    ImageInfo plane = image.plane(key);
    ImageSpec spec = spec(to, plane).withCompression(lossless(to.compression(), plane));
    boolean passedOn = isPassedOn(key);
    if (!passedOn) {
      spec = spec.withMetadata(Planes.named(spec.metadata(), key, chips.planeVersion(stored)));
    }
    HduPieces file = to.pieces(image.input());
    addPiece(
        file, passedOn ? plane.index() : stored.index(), planes.size(), spec, HduPlace.EXTENSION);
    planes.add(key);
  }

  private void addPiece(HduPieces file, int hdu, int rank, ImageSpec spec, HduPlace place)
      throws OutputException {
    Path piece = file.piece(hdu, rank);
    outputs.add(ImageOutput.piece(file.name(), piece, spec, place));
    pieces.add(piece.getName());
  }

  private ImageSpec spec(ImageWriter.Destination to, ImageInfo info) {
    return ImageWriter.spec(info, to.compression(), to.command(), image.rows().size());
  }

  /** A quantised weight of 0 would no longer be 0. */
  private static Compression lossless(Compression asked, ImageInfo plane) {
    SampleType type = plane.encoding().type();
    if (type.isInteger()) {
      return type.bytes() > Integer.BYTES ? Compression.of(Codec.NONE) : asked;
    }
    return asked.compresses() ? Compression.of(Codec.DEFLATE) : asked;
  }

  private static Metadata recorded(ImageWriter.Destination to, Metadata metadata) {
    return to.command().isEmpty() ? metadata : metadata.withHistory(to.command());
  }

  /** The input's primary header, without the keys that the operations dropped or changed. */
  private List<String> primaryCards() {
    Cards before = Cards.of(stored.metadata().cards());
    Cards after = Cards.of(FitsMetadata.toCards(result.metadata()));
    return chips.primaryCards().stream()
        .filter(
            card -> {
              String key = Cards.keyOf(card);
              return before.text(key).isEmpty() || before.text(key).equals(after.text(key));
            })
        .toList();
  }

  /** Names what the inputs hold beside their science, and the result lacks. */
  List<String> warnings() throws IOException {
    List<String> warnings = new ArrayList<>(losses);
    List<Recipe.Stored> origins = image.origins();
    List<String> selectors = rules.selectors().get(image.input());
    for (int member = 0; member < Math.min(origins.size(), selectors.size()); member++) {
      ImageInfo input =
          image.files().image(origins.get(member).path(), origins.get(member).index());
      Set<String> lost = new TreeSet<>(input.planes().keySet());
      planes.forEach(lost::remove);
      if (rules.usesPlanes()) {
        lost.removeAll(Set.of(Planes.WEIGHT, Planes.MASK));
      }
      if (member == 0 && isFirstChip()) {
        lost.addAll(lostOfRest());
      }
      if (!lost.isEmpty() && selectors.get(member).isEmpty()) {
        warnings.add(
            "%s: the result does not have its HDUs %s; \"convert --all-hdus\" keeps every HDU"
                .formatted(input.file(), String.join(", ", lost)));
      }
    }
    return warnings;
  }

  /** Of one image, nobody expects the tables. */
  private List<String> lostOfRest() {
    return chips.rest().entrySet().stream()
        .filter(hdu -> !copied.contains(hdu.getKey()))
        .filter(hdu -> rules.hdus() != Chain.Hdus.FIRST || Planes.isKey(hdu.getValue()))
        .map(hdu -> hdu.getValue().isEmpty() ? "[" + hdu.getKey() + "]" : hdu.getValue())
        .toList();
  }
}
