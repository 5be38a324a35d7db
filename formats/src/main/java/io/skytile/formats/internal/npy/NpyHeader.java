package io.skytile.formats.internal.npy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The magic string and the Python dictionary that begin a .npy file. */
public final class NpyHeader {
  private static final byte[] MAGIC = "\u0093NUMPY".getBytes(StandardCharsets.ISO_8859_1);
  private static final int ALIGNMENT = 64;
  private static final int MAX_TEXT_BYTES = 1 << 20;
  private static final String SAVE_AGAIN = "Save it again with numpy.save.";

  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([^'\"]*)['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL,\\s]*)\\)");

  private static final Map<String, SampleType> TYPES =
      Map.ofEntries(
          Map.entry("b1", SampleType.UINT8),
          Map.entry("u1", SampleType.UINT8),
          Map.entry("i1", SampleType.INT8),
          Map.entry("u2", SampleType.UINT16),
          Map.entry("i2", SampleType.INT16),
          Map.entry("u4", SampleType.UINT32),
          Map.entry("i4", SampleType.INT32),
          Map.entry("u8", SampleType.UINT64),
          Map.entry("i8", SampleType.INT64),
          Map.entry("f2", SampleType.UINT16),
          Map.entry("f4", SampleType.FLOAT32),
          Map.entry("f8", SampleType.FLOAT64));

  private NpyHeader() {}

  /** The header of an array of big-endian float32 values in C order. */
  public static byte[] ofBigEndianFloats(List<Integer> shape) {
    String axes = shape.stream().map(axis -> axis + ", ").collect(Collectors.joining());
    String text = "{'descr': '>f4', 'fortran_order': False, 'shape': (" + axes + ")}";
    int prefix = MAGIC.length + 4;
    text += " ".repeat(Math.floorMod(-prefix - text.length() - 1, ALIGNMENT)) + "\n";
    return ByteBuffer.allocate(prefix + text.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC)
        .put(new byte[] {1, 0})
        .putShort((short) text.length())
        .put(text.getBytes(StandardCharsets.US_ASCII))
        .array();
  }

  static boolean matches(ByteSource source) throws IOException {
    return Arrays.equals(source.start(MAGIC.length), MAGIC);
  }

  static NpyArray parse(ByteSource source) throws IOException {
    String file = source.name();
    if (!matches(source)) {
      throw new BadInputException(file, "it is not a .npy file", SAVE_AGAIN);
    }
    ByteBuffer start = ByteBuffer.allocate(MAGIC.length + 6).order(ByteOrder.LITTLE_ENDIAN);
    source.read(0, start.array(), 0, start.capacity());
    int version = start.get(MAGIC.length);
    int lengthAt = MAGIC.length + 2;
    int length = version == 1 ? start.getChar(lengthAt) : start.getInt(lengthAt);
    if (version < 1 || version > 3 || length < 0 || length > MAX_TEXT_BYTES) {
      throw new BadInputException(file, "its header is not of .npy version 1 to 3", SAVE_AGAIN);
    }
    int textAt = lengthAt + (version == 1 ? 2 : 4);
    byte[] bytes = new byte[length];
    source.read(textAt, bytes, 0, length);
    String text = new String(bytes, StandardCharsets.ISO_8859_1);

    Matcher order = ORDER.matcher(text);
    Matcher shape = SHAPE.matcher(text);
    if (!order.find() || !shape.find()) {
      throw new BadInputException(file, "its header lacks the order or the shape", SAVE_AGAIN);
    }
    Matcher descr = TYPE.matcher(text);
    String code = descr.find() ? descr.group(2) : "records";
    SampleType type = TYPES.get(code);
    if (type == null) {
      throw new BadInputException(
          file,
          "its type (" + code + ") is not a real number of up to 64 bits",
          "Save array.astype('float32') instead.");
    }
    return new NpyArray(
        axes(file, shape.group(1)),
        order.group(1).equals("True"),
        type,
        code.equals("f2"),
        descr.group(1).equals(">"),
        (long) textAt + length);
  }

  private static List<Integer> axes(String file, String tuple) throws BadInputException {
    try {
      return Arrays.stream(tuple.split("[L,\\s]+"))
          .filter(axis -> !axis.isEmpty())
          .map(Integer::valueOf)
          .toList();
    } catch (NumberFormatException tooLarge) {
      throw new BadInputException(
          file, "an axis of its shape (" + tuple + ") is too long", "Cut it into several files.");
    }
  }
}
