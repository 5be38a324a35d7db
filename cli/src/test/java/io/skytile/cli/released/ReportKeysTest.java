package io.skytile.cli.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.testing.Run;
import io.skytile.cli.testing.SampleFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The keys that only a cluster's run has are checked by ClusterIT. */
class ReportKeysTest {
  private static final String JOBS =
      """
      demo -o ~/demo
      watch ~/frames -o ~/parts --poll 20ms --stop-when-idle 0
      background ~/frame.fits -o ~/sky.fits
      subtract ~/tonight --reference ~/earlier.fits -o ~/changes/ --candidates ~/new.csv
      calibrate ~/raw -o ~/clean/ --cosmic-rays
      align ~/dithered --reference ~/gaia.csv -o ~/aligned/
      coadd ~/aligned -o ~/deep.fits
      mosaic ~/scenes -o ~/region.tif
      warp ~/region.tif -o ~/degrees.tif --crs EPSG:4326
      photometry ~/frame.fits --at ~/sources.csv -o ~/curves.csv
      pipe background ~/frame.fits --subtract ! extract -o ~/piped.csv
      convert ~/may.tif ~/may.fits
      preview ~/may.tif -o ~/may.png
      ingest ~/may.tif ~/june.tif -o ~/set
      verify ~/set
      filter median ~/may.tif -o ~/median.tif
      calc a-b ~/set -o ~/difference.tif
      change ~/set -o ~/change.tif --method log-ratio --threshold otsu
      stack clipped-mean ~/set -o ~/stack.tif
      match ~/may.tif --template ~/star.fits -o ~/matches.csv
      pca ~/scene.img -o ~/pcs.tif --components 2
      stamps ~/frame.fits --catalog ~/sources.csv -o ~/stamps.fits --size 15 --subtract-sky
      deconvolve ~/stamps.fits --psf ~/stamps.fits -o ~/sharp.fits --prior low-rank --iterations 2 --truth ~/stamps.fits
      scdl train --high ~/photos -o ~/model.fits --atoms 8 --iterations 2
      scdl apply ~/small.fits --model ~/model.fits -o ~/large.fits --truth ~/known.fits
      """;

  private final ObjectMapper json = new ObjectMapper();
  private final Set<String> facts = new TreeSet<>();

  @TempDir Path folder;

  @Test
  void noReleasedKeyIsGoneOrOfAnotherType() throws IOException {
    SampleFiles.make(folder, "frame.fits", "sources.csv", "may.tif", "june.tif", "star.fits");
    SampleFiles.make(folder, "scene.img", "photos/", "small.fits", "known.fits", "frames/");
    SampleFiles.make(folder, "tonight/", "earlier.fits", "raw/", "dithered/", "gaia.csv");
    SampleFiles.make(folder, "scenes/");
    Files.writeString(folder.resolve("bad.fits"), "no image");

    for (String job : JOBS.lines().toList()) {
      addReport(job, ExitCode.DONE);
    }
    addReport("extract ~/frame.fits ~/bad.fits -o ~/catalog.csv", ExitCode.SKIPPED);
    String info = "info ~/frame.fits ~/may.tif ~/scene.img --stats --header --json";
    addKeys("info ", json.readTree(Run.in(folder, info).ends(ExitCode.DONE).out()));

    Baseline.check("reports.txt", facts);
  }

  private void addReport(String job, int exit) throws IOException {
    Path report = folder.resolve("report.json");
    Run.in(folder, job + " --report " + report).ends(exit);
    addKeys(job.replaceFirst("^((scdl )?\\w+).*", "$1 "), json.readTree(report.toFile()));
    Files.delete(report);
  }

  private void addKeys(String path, JsonNode node) {
    if (!path.endsWith(" ")) {
      facts.add(path + ": " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    }
    if (node.isArray()) {
      node.forEach(item -> addKeys(path + "[]", item));
    } else {
      node.properties().forEach(field -> addKeys(path + "." + field.getKey(), field.getValue()));
    }
  }
}
