package io.skytile.cli.report;

import io.skytile.solvers.internal.run.Outcome.Frame;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * Sources per frame, reduced to what a page can hold.
 *
 * @param groups runs of consecutive frames, in the catalogue's order
 * @param listed all frames, or of many those with the fewest and the most sources
 */
public record FrameCounts(int frames, long median, List<Group> groups, List<Frame> listed) {
  private static final int MAX_GROUPS = 200;
  private static final int MAX_LISTED = 1000;
  private static final int EXTREMES_LISTED = 100;

  /** Consecutive frames, named by the first. */
  public record Group(String firstFile, int frames, long least, double mean, long most) {}

  public static FrameCounts of(List<Frame> frames) {
    if (frames.isEmpty()) {
      return new FrameCounts(0, 0, List.of(), List.of());
    }
    int size = (frames.size() - 1) / MAX_GROUPS + 1;
    List<Group> groups = new ArrayList<>();
    for (int from = 0; from < frames.size(); from += size) {
      List<Frame> run = frames.subList(from, Math.min(frames.size(), from + size));
      LongSummaryStatistics sources = run.stream().mapToLong(Frame::sources).summaryStatistics();
      groups.add(
          new Group(
              run.get(0).file(),
              run.size(),
              sources.getMin(),
              sources.getAverage(),
              sources.getMax()));
    }
    List<Frame> ranked = ranked(frames);
    List<Frame> listed = new ArrayList<>();
    if (frames.size() <= MAX_LISTED) {
      listed.addAll(frames);
    } else {
      listed.addAll(ranked.subList(0, EXTREMES_LISTED));
      listed.addAll(ranked.subList(ranked.size() - EXTREMES_LISTED, ranked.size()));
    }
    return new FrameCounts(frames.size(), ranked.get(ranked.size() / 2).sources(), groups, listed);
  }

  /** From the fewest sources to the most. */
  static List<Frame> ranked(List<Frame> frames) {
    return frames.stream().sorted(Comparator.comparingLong(Frame::sources)).toList();
  }
}
