package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** The cards that describe an image: its shape, its scaling, and those it inherits. */
final class OutputHeader {
  private final ImageSpec spec;
  private final CarriedCards carried;
  private final List<Long> axes;
  private final boolean alone;

  private OutputHeader(ImageSpec spec, int maxAxes, boolean alone) {
    this.alone = alone;
    this.spec = spec;
    this.carried = new CarriedCards(FitsMetadata.toCards(spec.metadata()));
    List<Long> declared = carried.axes();
    this.axes = axes(spec, declared.size() > maxAxes ? List.of() : declared);
  }

  /** CFITSIO reads no compressed image of more than three axes, so further ones join the third. */
  static OutputHeader compressed(ImageSpec spec, HduPlace place) {
    return new OutputHeader(spec, 3, place == HduPlace.ALONE);
  }

  static byte[] plain(ImageSpec spec, HduPlace place) {
    OutputHeader header = new OutputHeader(spec, Integer.MAX_VALUE, place == HduPlace.ALONE);
    CardList cards = new CardList();
    if (place == HduPlace.EXTENSION) {
      header.addShape("", cards.string("XTENSION", "IMAGE"));
      header.addInherit(cards.integer("PCOUNT", 0).integer("GCOUNT", 1));
    } else {
      header.addShape("", cards.literal("SIMPLE", "T"));
    }
    if (place == HduPlace.PRIMARY) {
      cards.literal("EXTEND", "T");
    }
    return header.addDescription(cards).end();
  }

  /** For an extension that follows its source's primary header. */
  void addInherit(CardList cards) {
    Cards source = Cards.of(spec.metadata().cards());
    if (source.keys().contains("INHERIT")) {
      cards.literal("INHERIT", source.isTrue("INHERIT") ? "T" : "F");
    }
  }

  static byte[] extension(ImageSpec spec) {
    OutputHeader header = new OutputHeader(spec, Integer.MAX_VALUE, false);
    CardList cards = new CardList().string("XTENSION", "IMAGE");
    header.addShape("", cards);
    return header.addDescription(cards.integer("PCOUNT", 0).integer("GCOUNT", 1)).end();
  }

  /** The source's axes, to which its WCS refers, as long as they still multiply to the bands. */
  private static List<Long> axes(ImageSpec spec, List<Long> source) {
    List<Long> axes = new ArrayList<>(List.of((long) spec.width()));
    if (source.size() == 1 && spec.height() == 1 && spec.bands() == 1) {
      return axes;
    }
    axes.add((long) spec.height());
    List<Long> higher = source.subList(Math.min(2, source.size()), source.size());
    if (higher.stream().reduce(1L, (a, b) -> a * b) == spec.bands()) {
      axes.addAll(higher);
    } else if (spec.bands() > 1) {
      axes.add((long) spec.bands());
    }
    return axes;
  }

  int axisCount() {
    return axes.size();
  }

  /** Adds BITPIX and the axes; a compressed image's keywords have the prefix Z. */
  void addShape(String prefix, CardList cards) {
    cards.integer(prefix + "BITPIX", FitsSamples.bitpix(spec.encoding().type()));
    cards.integer(prefix + "NAXIS", axes.size());
    for (int axis = 0; axis < axes.size(); axis++) {
      cards.integer(prefix + "NAXIS" + (axis + 1), axes.get(axis));
    }
  }

  CardList addDescription(CardList cards) {
    addScaling(cards);
    return cards.addAll(carried.valid(axes.size(), alone));
  }

  private void addScaling(CardList cards) {
    Encoding encoding = spec.encoding();
    SampleType type = encoding.type();
    BigInteger shift = BigInteger.ZERO;
    if (FitsSamples.isShifted(type)) {
      shift = BigInteger.valueOf(type.bytes() == 1 ? -1 : 1).shiftLeft(8 * type.bytes() - 1);
    }
    if (encoding.scale() != 1 || encoding.offset() != 0) {
      cards.real("BSCALE", encoding.scale());
      cards.real("BZERO", encoding.offset() + encoding.scale() * shift.doubleValue());
    } else if (shift.signum() != 0) {
      cards.integer("BSCALE", 1).literal("BZERO", shift.toString());
    }
    Number nodata = encoding.nodata();
    if (nodata != null && type.isInteger()) {
      cards.integer("BLANK", nodata.longValue() - shift.longValue());
    }
  }
}
