package io.skytile.solvers.internal.extract.measure;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.BinaryTable;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.solvers.internal.extract.measure.PsfModel.Variable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the .psf files of PSFEx, which hold a table PSF_DATA for each image of a frame's file. */
public final class PsfFile {
  private static final int MAX_SIDE = 1024;
  private static final int MAX_TERMS = 256;
  private static final int MAX_DEGREE = 20;
  private static final int MAX_VARIABLES = 4;

  private final ByteSource source;
  private final Cards header;

  private PsfFile(ByteSource source, Cards header) {
    this.source = source;
    this.header = header;
  }

  /**
   * The model of one image. A file with a single model serves all images.
   *
   * @param place among the {@code frames} images of its file
   */
  public static PsfModel read(ByteSource source, int place, int frames) throws IOException {
    List<BinaryTable> tables =
        BinaryTable.find(source, cards -> cards.keys().contains("PSF_SAMP"), Integer.MAX_VALUE);
    if (tables.isEmpty()) {
      throw wrong(source, "it has no table PSF_DATA");
    }
    if (tables.size() > 1 && (tables.size() != frames || place < 0)) {
      throw wrong(source, "it has " + tables.size() + " models for " + frames + " images");
    }
    BinaryTable table = tables.get(tables.size() == 1 ? 0 : place);
    return new PsfFile(source, table.cards()).model(table.dataStart());
  }

  private PsfModel model(long dataStart) throws IOException {
    int width = whole("PSFAXIS1", 1, MAX_SIDE);
    int height = whole("PSFAXIS2", 1, MAX_SIDE);
    int count = header.keys().contains("PSFAXIS3") ? whole("PSFAXIS3", 1, MAX_TERMS) : 1;
    List<Variable> variables = variables();
    List<int[]> terms = terms(variables.size());
    int bytes = width * height * Float.BYTES;
    if (terms.size() != count
        || !header.text("TFORM1").orElse("").strip().equals(count * width * height + "E")) {
      throw wrong(source, "its table does not hold the " + terms.size() + " images of its header");
    }
    if (dataStart + (long) count * bytes > source.length()) {
      throw wrong(source, "it ends within its table");
    }
    List<double[]> images = new ArrayList<>();
    byte[] stored = new byte[bytes];
    for (int term = 0; term < count; term++) {
      source.read(dataStart + (long) term * bytes, stored, 0, bytes);
      ByteBuffer values = ByteBuffer.wrap(stored);
      double[] image = new double[width * height];
      Arrays.setAll(image, i -> values.getFloat(i * Float.BYTES));
      images.add(image);
    }
    if (Arrays.stream(images.get(0)).noneMatch(value -> value > 0)) {
      throw wrong(source, "its model is empty, as when PSFEx has found no stars");
    }
    return new PsfModel(
        width, height, positive("PSF_SAMP"), positive("PSF_FWHM"), variables, terms, images);
  }

  private List<Variable> variables() throws BadInputException {
    List<Variable> variables = new ArrayList<>();
    int count = header.keys().contains("POLNAXIS") ? whole("POLNAXIS", 0, MAX_VARIABLES) : 0;
    for (int i = 1; i <= count; i++) {
      String name = header.text("POLNAME" + i).orElse("").strip();
      if (!name.matches("[XY](WIN|PEAK)?_IMAGE(_DBL)?")) {
        throw wrong(source, "its model depends on '" + name + "', and not only on the position");
      }
      double zero = header.number("POLZERO" + i).orElse(0);
      variables.add(new Variable(name.startsWith("X"), zero, positive("POLSCAL" + i)));
    }
    return variables;
  }

  /** The first variable's power runs fastest, and the powers of a group add up to its degree. */
  private List<int[]> terms(int variables) throws BadInputException {
    List<int[]> terms = List.of(new int[variables]);
    int[] groups = new int[variables];
    for (int i = 0; i < variables; i++) {
      groups[i] = whole("POLGRP" + (i + 1), 1, MAX_VARIABLES);
      int degree = whole("POLDEG" + groups[i], 0, MAX_DEGREE);
      List<int[]> longer = new ArrayList<>();
      for (int power = 0; power <= degree; power++) {
        for (int[] term : terms) {
          int sum = power;
          for (int other = 0; other < i; other++) {
            sum += groups[other] == groups[i] ? term[other] : 0;
          }
          if (sum <= degree) {
            longer.add(term.clone());
            longer.get(longer.size() - 1)[i] = power;
          }
        }
      }
      terms = longer;
    }
    return terms;
  }

  private int whole(String key, int least, int most) throws BadInputException {
    long value = header.integer(key).orElse(-1);
    if (value < least || value > most) {
      throw wrong(source, "its " + key + " is not from " + least + " to " + most);
    }
    return (int) value;
  }

  private double positive(String key) throws BadInputException {
    double value = header.number(key).orElse(0);
    if (!(value > 0)) {
      throw wrong(source, "its " + key + " is not positive");
    }
    return value;
  }

  private static BadInputException wrong(ByteSource source, String fault) {
    return new BadInputException(source.name(), fault, "");
  }
}
