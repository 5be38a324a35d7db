package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.HeaderSections;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.MaskBits;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Calibrates one raw image with the masters that its header asks for, and gives it the planes
 * WEIGHT and MASK. It reads each raw pixel once, apart from the halo of cosmic rays.
 *
 * @param masters their files must be there once a result is asked for
 * @param cosmicRays null leaves them in
 */
public record Calibrate(
    HeaderRules rules,
    Masters masters,
    @Nullable BadPixelFile badPixels,
    @Nullable CosmicRays cosmicRays)
    implements Operation.WithStoredImages {

  /** The key that lists what was done, and by which a calibrated frame is known. */
  static final String MARK = "CALSTEPS";

  private Exposure frame(ImageInfo raw) throws BadInputException {
    return rules.read(raw, null, note -> {});
  }

  /** The masters for a frame. Refuses one that is no science, or that lacks a master or a mask. */
  public Masters.Choice check(Exposure frame) throws BadInputException {
    if (frame.kind() != FrameKind.SCIENCE) {
      throw frame.refusal(
          "it is a " + frame.kind().word() + " and no science frame", "Make masters of it.");
    }
    if (badPixels != null) {
      badPixels.pick(frame);
    }
    return masters.pick(frame, FrameKind.SCIENCE);
  }

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    ImageInfo raw = inputs.get(0);
    Exposure frame = frame(raw);
    Window trim = frame.readout().trim();
    Metadata moved = raw.metadata().unscaled().shifted(trim.x(), trim.y());
    List<String> cards = new ArrayList<>(moved.cards());
    cards.removeIf(card -> HeaderSections.KEYS.contains(CardText.keyword(card)));
    for (String card : record(frame, check(frame))) {
      cards.removeIf(old -> CardText.keyword(old).equals(CardText.keyword(card)));
      cards.add(card);
    }
    return new ImageInfo(
        raw.file(),
        raw.index(),
        raw.name(),
        2,
        trim.width(),
        trim.height(),
        1,
        Encoding.of(SampleType.FLOAT32),
        moved.withCards(cards));
  }

  /** The cards that say what was done. */
  private List<String> record(Exposure frame, Masters.Choice used) {
    List<String> steps = new ArrayList<>();
    List<String> cards = new ArrayList<>();
    Readout readout = frame.readout();
    if (frame.overscan() != null) {
      steps.add("overscan");
      cards.add(CardText.ofText("RAWOSCAN", HeaderSections.text(frame.overscan())));
    }
    if (readout.isTrimmed()) {
      steps.add("trim");
      cards.add(CardText.ofText("RAWTRIM", HeaderSections.text(readout.trim())));
    }
    for (MasterFrame master : used.all()) {
      steps.add(master.use().kind().word());
      String name = master.path().substring(master.path().lastIndexOf('/') + 1);
      cards.add(CardText.ofText("CAL" + master.use().kind(), HeaderRules.forCard(name)));
    }
    if (cosmicRays != null) {
      steps.add("cosmic-rays");
      cards.add(card("CRLIMIT", cosmicRays.limit(), "L.A.Cosmic: least significance of a hit"));
      cards.add(
          card("CRSHARE", cosmicRays.neighbourShare(), "L.A.Cosmic: share of that for neighbours"));
      cards.add(
          card("CRCONTR", cosmicRays.contrast(), "L.A.Cosmic: least contrast to fine structure"));
      cards.add(card("CRROUNDS", cosmicRays.rounds(), "L.A.Cosmic: rounds"));
    }
    steps.add("weights");
    cards.add(0, CardText.ofText(MARK, String.join(" ", steps)));
    if (rules.gain() != null) {
      cards.add(card("GAIN", frame.gain(), "[electron/adu]"));
    }
    if (rules.readNoise() != null) {
      cards.add(card("RDNOISE", frame.readNoise(), "[electron]"));
    }
    if (Double.isFinite(frame.saturation())) {
      cards.add(
          card("SATURATE", frame.saturation(), "of the raw samples; MASK marks those pixels"));
    }
    return cards;
  }

  static String card(String keyword, Number value, String comment) {
    return CardText.withNumber(CardText.pad(keyword, 8) + "= 0 / " + comment, value.toString());
  }

  @Override
  public Map<String, ImageInfo> describePlanes(List<ImageInfo> inputs) {
    ImageInfo raw = inputs.get(0);
    Window trim = rules.trimOf(raw);
    Metadata grid = Meaning.keep(List.of(raw)).shifted(trim.x(), trim.y());
    List<String> cards = new ArrayList<>(grid.cards());
    cards.removeIf(card -> HeaderSections.KEYS.contains(CardText.keyword(card)));
    Metadata weight = grid.withCards(cards);
    cards.add(card("BAD_BIT", MaskBits.BAD, "missing, dead, or in the given mask"));
    cards.add(card("HOT_BIT", MaskBits.HOT, "hot in the master dark"));
    cards.add(card("SAT_BIT", MaskBits.SATURATED, "saturated in the raw frame"));
    cards.add(card("CR_BIT", MaskBits.COSMIC_RAY, "a cosmic ray, which was replaced"));
    return Map.of(
        Planes.WEIGHT,
        ImageInfo.only(
            raw.file(), trim.width(), trim.height(), 1, Encoding.of(SampleType.FLOAT32), weight),
        Planes.MASK,
        ImageInfo.only(
            raw.file(),
            trim.width(),
            trim.height(),
            1,
            Encoding.of(SampleType.UINT8),
            grid.withCards(cards)));
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs, StoredImages files) throws IOException {
    ImageSource raw = inputs.get(0);
    return new CalibratedImage(this, frame(raw.info()), raw, files);
  }

  @Override
  public int haloRows() {
    return cosmicRays == null ? 0 : cosmicRays.halo();
  }
}
