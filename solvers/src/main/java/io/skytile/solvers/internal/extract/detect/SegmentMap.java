package io.skytile.solvers.internal.extract.detect;

import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Which object each pixel of some rows of an image belongs to. */
public final class SegmentMap implements Serializable {
  public static final SegmentMap EMPTY = new SegmentMap(List.of(), 0, 0);

  private static final long serialVersionUID = 1;

  /** Takes the columns [left, right) of a row, and their object's number. */
  public interface Visitor {
    void visit(int y, int left, int right, int number);
  }

  private final int top;
  private final int[] rowStarts;

  /** Row after row, and from left to right: a run's first column, then its place in the others. */
  private final long[] order;

  private final int[] rights;
  private final int[] numbers;

  /** The rows [top, bottom) of all an image's objects, which are numbered from 1. */
  public SegmentMap(List<Detection> objects, int top, int bottom) {
    this.top = top;
    this.rowStarts = new int[bottom - top + 2];
    forEachRun(objects, top, bottom, (y, left, right, number) -> rowStarts[y - top + 2]++);
    for (int row = 2; row < rowStarts.length; row++) {
      rowStarts[row] += rowStarts[row - 1];
    }
    this.order = new long[rowStarts[rowStarts.length - 1]];
    this.rights = new int[order.length];
    this.numbers = new int[order.length];
    forEachRun(
        objects,
        top,
        bottom,
        (y, left, right, number) -> {
          int place = rowStarts[y - top + 1]++;
          order[place] = (long) left << Integer.SIZE | place;
          rights[place] = right;
          numbers[place] = number;
        });
    for (int row = 0; row < bottom - top; row++) {
      Arrays.sort(order, rowStarts[row], rowStarts[row + 1]);
    }
  }

  private static void forEachRun(List<Detection> objects, int top, int bottom, Visitor visitor) {
    for (int i = 0; i < objects.size(); i++) {
      Segment segment = objects.get(i).segment();
      if (segment.box().y() >= bottom || segment.box().bottom() <= top) {
        continue;
      }
      for (int run = 0; run < segment.size(); run++) {
        if (segment.y(run) >= top && segment.y(run) < bottom) {
          visitor.visit(segment.y(run), segment.left(run), segment.right(run), i + 1);
        }
      }
    }
  }

  /** Visits what lies within a window of this map's rows. */
  public void visit(Window window, Visitor visitor) {
    for (int y = window.y(); y < window.bottom(); y++) {
      int first = rowStarts[y - top];
      int end = rowStarts[y - top + 1];
      // The key is never found: it lies after all runs that start at the window's edge.
      long edge = (long) window.x() << Integer.SIZE | Integer.MAX_VALUE;
      int after = -Arrays.binarySearch(order, first, end, edge) - 1;
      for (int run = Math.max(first, after - 1); run < end; run++) {
        int left = Math.max(window.x(), (int) (order[run] >> Integer.SIZE));
        if (left >= window.right()) {
          break;
        }
        int place = (int) order[run];
        if (rights[place] > left) {
          visitor.visit(y, left, Math.min(window.right(), rights[place]), numbers[place]);
        }
      }
    }
  }
}
