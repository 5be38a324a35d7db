package io.skytile.cli.sky.setup;

import io.skytile.cli.sky.setup.SetupFiles.Text;
import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.extract.measure.StarNetwork;
import java.util.Arrays;
import java.util.List;

/** A .nnw file: the line NNW, then the numbers of the network that gives CLASS_STAR. */
final class NetworkFile {
  private NetworkFile() {}

  static StarNetwork read(Text file) throws BadInputException {
    List<String> words =
        file.lines().stream()
            .flatMap(line -> Arrays.stream(line.split("#", -1)[0].split(" +")))
            .filter(word -> !word.isEmpty())
            .toList();
    try {
      if (words.isEmpty() || !words.get(0).equalsIgnoreCase("NNW")) {
        throw new IllegalArgumentException("it does not begin with NNW");
      }
      double[] numbers = words.stream().skip(1).mapToDouble(Keys::number).toArray();
      if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
        throw new IllegalArgumentException("it holds something that is no number");
      }
      return new StarNetwork(numbers);
    } catch (IllegalArgumentException wrong) {
      throw new BadInputException(
          file.name(),
          String.valueOf(wrong.getMessage()),
          "Give STARNNW_NAME SExtractor's default.nnw.");
    }
  }
}
