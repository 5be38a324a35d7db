package io.skytile.solvers.internal.watch;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcome.Skipped;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What one run has done so far, and how far it is behind. */
final class Tally {
  private final List<Outcome.Frame> frames = new ArrayList<>();
  private final Latencies ever = new Latencies();
  private Latencies lately = new Latencies();
  private long files;
  private long filesTold;
  private long parts;
  private long sources;
  private int backlogFiles;
  private long backlogBytes;
  private int mostBacklogFiles;

  void addPart(List<Outcome.Frame> images) {
    parts += images.isEmpty() ? 0 : 1;
    sources += images.stream().mapToLong(Outcome.Frame::sources).sum();
    frames.addAll(images);
  }

  void addFile(long latencyMillis) {
    files++;
    ever.add(latencyMillis);
    lately.add(latencyMillis);
  }

  void setBacklog(List<InputFile> waiting) {
    backlogFiles = waiting.size();
    backlogBytes = waiting.stream().mapToLong(file -> file.entry().length()).sum();
    mostBacklogFiles = Math.max(mostBacklogFiles, backlogFiles);
  }

  /** A line on the time since the last call, unless there was nothing to do in it. */
  Optional<String> status() {
    if (files == filesTold && backlogFiles == 0) {
      return Optional.empty();
    }
    String line = Listing.counted(files, "file") + " done; " + pace(lately, files > filesTold);
    filesTold = files;
    lately = new Latencies();
    return Optional.of(line);
  }

  private String pace(Latencies latencies, boolean anyDone) {
    String backlog =
        "backlog "
            + Listing.counted(backlogFiles, "file")
            + ", "
            + backlogBytes / 1_000_000
            + " MB";
    return !anyDone
        ? backlog
        : String.format(
            Locale.ROOT,
            "latency %.1f s (median), %.1f s (95%%); %s",
            latencies.seconds(0.5),
            latencies.seconds(0.95),
            backlog);
  }

  Outcome outcome(String folder, int doneEarlier, List<Skipped> skipped) {
    Map<String, Object> figures = new HashMap<>();
    figures.put("files", files);
    figures.put("images", frames.size());
    figures.put("sources", sources);
    figures.put("parts", parts);
    figures.put("resumedInputs", doneEarlier);
    figures.put("latencyMedianSeconds", ever.seconds(0.5));
    figures.put("latencyP95Seconds", ever.seconds(0.95));
    figures.put("latencyMaxSeconds", ever.seconds(1));
    figures.put("backlogFiles", backlogFiles);
    figures.put("backlogBytes", backlogBytes);
    figures.put("maxBacklogFiles", mostBacklogFiles);
    String summary =
        "Wrote %s from %s to %s in %s; %s"
            .formatted(
                Listing.counted(sources, "source"),
                Listing.counted(files, "file"),
                Listing.counted(parts, "part"),
                folder,
                pace(ever, files > 0));
    return new Outcome(summary, List.of(), skipped, figures, frames);
  }
}
