package io.skytile.cli.raster;

import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that computes images. */
abstract class RasterCommand extends SkippingCommand {
  private static final int OUTPUT = 800;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      order = 0,
      description = "A .fits, .fits.fz, .tif, .img (ENVI) or .png file, or a folder/.")
  private String output;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      order = OUTPUT,
      description =
          "The result's samples: float32, float64, or (u)int8, 16, 32 or 64, rounded and clipped.")
  private @Nullable String type;

  @Option(
      names = "--nodata",
      paramLabel = "VALUE",
      order = OUTPUT + 1,
      description =
          "For an integer --type: the value that means missing, or 'none' (default: the input's,"
              + " else the largest unsigned or the smallest signed value).")
  private @Nullable String nodata;

  @Mixin private ImageOutputOptions options;

  @Override
  public StepRole role() {
    return StepRole.EACH_IMAGE;
  }

  final String output() {
    return output;
  }

  final ImageTarget target(Run run, Session session) throws IOException {
    return options.target(run.conf(), output, run.overwrite(), session).with(run.policy());
  }

  final OutputType outputType() {
    SampleType[] real =
        Arrays.stream(SampleType.values())
            .filter(each -> !each.isComplex())
            .toArray(SampleType[]::new);
    SampleType chosen = type == null ? null : choice("--type", type, real);
    return checked(() -> new OutputType(chosen, nodata));
  }

  final WindowSize window(@Nullable String text, int defaultSide) {
    return text == null
        ? new WindowSize(defaultSide, defaultSide)
        : checked(() -> WindowSize.parse(text));
  }

  /** Turns a refused argument into a usage error. */
  final <T> T checked(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
  }

  /** The constant that a word such as {@code clipped-mean} names. */
  final <E extends Enum<E>> E choice(String what, String word, E[] constants) {
    List<String> words =
        Arrays.stream(constants)
            .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    int index = words.indexOf(word.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw usage(what + " must be one of " + String.join(", ", words) + ", not '" + word + "'");
    }
    return constants[index];
  }

  /** Refuses an option that would otherwise be ignored. */
  final void refuseUnless(boolean applies, @Nullable Object value, String option, String owner) {
    if (!applies && value != null && !Boolean.FALSE.equals(value)) {
      throw usage(option + " is only for " + owner);
    }
  }

  /** The files of each argument. Unlike in one list, a file may be named twice. */
  final List<List<InputFile>> listEach(List<String> arguments, Run run) throws IOException {
    List<List<InputFile>> groups = new ArrayList<>();
    for (String argument : arguments) {
      groups.add(run.list(List.of(argument)));
    }
    return groups;
  }

  /** Pairs the files of folders by name. A file that is named itself joins every bundle. */
  static Bundles paired(List<List<InputFile>> groups, List<String> arguments, Run run)
      throws IOException {
    List<Integer> many = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      if (groups.get(i).size() != 1 || isPlainFolder(arguments.get(i), groups.get(i).get(0), run)) {
        many.add(i);
      }
    }
    if (many.isEmpty()) {
      return Bundles.one(joined(groups));
    }
    Bundles bundles =
        Bundles.byName(
            many.stream().map(groups::get).toList(),
            many.stream().map(arguments::get).toList(),
            run::leaveOut);
    for (int i = 0; i < groups.size(); i++) {
      bundles = many.contains(i) ? bundles : bundles.sharing(groups.get(i).get(0), i);
    }
    return bundles;
  }

  /** A folder is paired by name even while it holds one file. */
  private static boolean isPlainFolder(String argument, InputFile only, Run run)
      throws IOException {
    Path path = Locations.resolve(argument, run.conf());
    return only.set() == null
        && !argument.startsWith("@")
        && OutputStore.of(run.conf(), path).kind(path) == OutputStore.Kind.FOLDER;
  }

  static List<InputFile> joined(List<List<InputFile>> groups) {
    return groups.stream().flatMap(List::stream).toList();
  }
}
