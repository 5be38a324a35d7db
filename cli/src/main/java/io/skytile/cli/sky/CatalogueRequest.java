package io.skytile.cli.sky;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.table.HeaderColumns;
import io.skytile.solvers.internal.extract.CatalogueRows;
import io.skytile.solvers.internal.extract.catalogue.CheckImage;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.run.FirstHeaders;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Reads the options of {@code extract} for the Spark data source, which has no command line. */
@Command(name = "sources")
public final class CatalogueRequest {
  @Mixin private ExtractOptions options;

  private CatalogueRequest() {}

  /**
   * Throws IllegalArgumentException for an option that is unknown or wrong.
   *
   * @param given values by the options' names, without their dashes
   * @param inputs whose first headers decide on some columns
   */
  public static CatalogueRows read(
      Map<String, String> given,
      @Nullable TileSize tile,
      List<InputFile> inputs,
      Configuration conf,
      Consumer<String> warn)
      throws IOException {
    CatalogueRequest request = new CatalogueRequest();
    CommandLine parser =
        new CommandLine(request)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(TileSize.class, TileSize::parse);
    try {
      parser.parseArgs(words(given, parser.getCommandSpec()));
      if (FirstHeaders.mapUnit(conf, inputs).isPresent()) {
        request.options.columns().expectScenes();
      }
      ExtractSettings settings = request.options.settings(conf, warn);
      if (settings.checkImages().stream().anyMatch(CheckImage::demanded)) {
        throw new IllegalArgumentException(
            "A query writes no check image. Use \"skytile extract\" for that.");
      }
      if (!settings.checkImages().isEmpty()) {
        warn.accept("The configuration's check images are not written.");
      }
      List<String> keys = request.options.table().headerKeys();
      return new CatalogueRows(
          settings, HeaderColumns.of(keys, new FirstHeaders(conf, inputs)), tile);
    } catch (ParameterException wrong) {
      throw new IllegalArgumentException(wrong.getMessage(), wrong);
    }
  }

  private static String[] words(Map<String, String> given, CommandSpec known) {
    List<String> words = new ArrayList<>();
    given.forEach(
        (name, value) -> {
          OptionSpec option = known.optionsMap().get("--" + name);
          if (option == null) {
            throw new IllegalArgumentException(
                "The view sources has no option '" + name + "'. See \"skytile extract --help\".");
          }
          if (option.arity().max() > 0) {
            words.add("--" + name + "=" + value);
          } else if (value.equalsIgnoreCase("true")) {
            words.add("--" + name);
          } else if (!value.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException(
                "The option " + name + " is true or false, not '" + value + "'");
          }
        });
    return words.toArray(String[]::new);
  }
}
