package io.skytile.cli;

import io.skytile.cli.run.ExitCode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs common commands in a folder, so that the launcher can record the classes that they load. */
public final class Rehearsal {
  private static final String COMMANDS =
      """
      --version
      demo -o ~/demo
      extract ~/demo/frames/frame-1.fits -o ~/one.csv
      extract ~/demo/frames/frame-1.fits -o ~/one.csv --overwrite --report ~/report.json
      info ~/demo/frames/frame-1.fits
      calibrate ~/demo/frames/frame-1.fits --bias ~/demo/frames/frame-2.fits -o ~/clean/ --cosmic-rays
      coadd ~/demo/frames/frame-1.fits ~/demo/frames/frame-2.fits -o ~/deep.fits
      photometry ~/demo/frames/frame-1.fits --at ~/one.csv -o ~/forced.fits --aperture-radius 5
      filter mean ~/demo/frames/frame-1.fits -o ~/mean.tif
      convert ~/mean.tif ~/mean.fits
      extract ~/mean.fits -o ~/spark.fits --engine spark
      """;

  private Rehearsal() {}

  /** Takes the folder. */
  public static void main(String[] args) {
    FastStart.prepare(List.of());
    if (!"scalar".equals(System.getProperty("skytile.kernels"))) {
      VectorModule.load();
    }
    int exit = ExitCode.DONE;
    for (String line : COMMANDS.lines().toList()) {
      Stream<String> words = Arrays.stream(line.split(" ")).map(word -> word.replace("~", args[0]));
      exit = Math.max(exit, Main.run(words.toList()));
    }
    System.exit(exit);
  }
}
