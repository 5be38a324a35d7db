package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.HeaderSections;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.solvers.internal.ops.stack.Method;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The header of a saved master, which tells what frames it is for. */
public final class MasterHeader {
  static final String VERSION_KEY = ReadSettings.MASTER_KEY;
  private static final String HOT_KEY = "HOTLEVEL";
  private static final String ORIGIN_KEY = "MADEFROM";
  private static final int VERSION = 1;

  private MasterHeader() {}

  static ImageInfo describe(String file, MasterFrame.Use use, Method method, String origin) {
    Readout readout = use.readout();
    List<String> cards = new ArrayList<>();
    cards.add(Calibrate.card(VERSION_KEY, VERSION, "format of this skytile master"));
    cards.add(CardText.ofText("IMAGETYP", "master " + use.kind().word()));

    cards.add(CardText.ofText("COMBINE", method.name().toLowerCase(Locale.ROOT).replace('_', '-')));
    cards.add(CardText.ofText(ORIGIN_KEY, origin));
    cards.add(CardText.ofText("CHIP", readout.chip()));
    cards.add(
        CardText.ofText(
            "RAWSEC", HeaderSections.text(new Window(0, 0, readout.width(), readout.height()))));
    cards.add(CardText.ofText("RAWTRIM", HeaderSections.text(readout.trim())));
    cards.add(CardText.ofText("BINNING", readout.binning()));
    cards.add(CardText.ofNumber("OVERSCAN", readout.overscan() ? "T" : "F"));
    if (use.kind() == FrameKind.FLAT) {
      cards.add(CardText.ofText("FILTER", use.filter()));
    } else if (use.kind() == FrameKind.DARK) {
      cards.add(CardText.ofNumber("HASBIAS", use.holdsBias() ? "T" : "F"));
    }
    if (!Double.isNaN(use.seconds())) {
      cards.add(Calibrate.card("ONLYTIME", use.seconds(), "[s] the only exposure that it fits"));
    }
    String unit =
        use.kind() == FrameKind.FLAT ? "" : use.kind() == FrameKind.DARK ? "adu/s" : "adu";
    return ImageInfo.only(
        file,
        readout.trim().width(),
        readout.trim().height(),
        1,
        Encoding.of(SampleType.FLOAT32),
        Metadata.NONE.withCards(cards).withUnit(unit));
  }

  static Metadata withHotLevel(Metadata dark, float level) {
    List<String> cards = new ArrayList<>(dark.cards());
    cards.add(Calibrate.card(HOT_KEY, level, "[adu/s] pixels above this are hot"));
    return dark.withCards(cards);
  }

  static float hotLevel(ImageInfo dark) {
    return (float) Cards.of(dark.metadata().cards()).number(HOT_KEY).orElse(Float.MAX_VALUE);
  }

  /** The digest of the frames and settings of the run that made a master. */
  public static String origin(ImageInfo master) {
    return Cards.of(master.metadata().cards()).text(ORIGIN_KEY).orElse("");
  }

  /** What a saved master is for; empty if the image is none. */
  public static Optional<MasterFrame.Use> read(ImageInfo image) throws BadInputException {
    Cards cards = Cards.of(image.metadata().cards());
    long version = cards.integer(VERSION_KEY).orElse(0);
    if (version == 0) {
      return Optional.empty();
    }
    if (version > VERSION) {
      throw new BadInputException(
          image.file(),
          "it is a master of version " + version + ", and this skytile reads up to " + VERSION,
          "Use a newer skytile.");
    }
    FrameKind kind = FrameKind.of(cards.text("IMAGETYP").orElse(""));
    Window raw = cards.text("RAWSEC").flatMap(HeaderSections::parse).orElse(null);
    Window trim = cards.text("RAWTRIM").flatMap(HeaderSections::parse).orElse(null);
    if (kind == FrameKind.SCIENCE
        || raw == null
        || trim == null
        || trim.width() != image.width()
        || trim.height() != image.height()
        || image.index() != 0
        || image.bands() != 1) {
      throw new BadInputException(
          image.file(), "it is no longer as --save-masters wrote it", "Make the masters again.");
    }
    Readout readout =
        new Readout(
            cards.text("CHIP").orElse(""),
            raw.width(),
            raw.height(),
            cards.text("BINNING").orElse(""),
            trim,
            cards.isTrue("OVERSCAN"));
    return Optional.of(
        new MasterFrame.Use(
            kind,
            readout,
            kind == FrameKind.FLAT ? cards.text("FILTER").orElse(Exposure.NO_FILTER) : "",
            cards.isTrue("HASBIAS"),
            cards.number("ONLYTIME").orElse(Double.NaN)));
  }
}
