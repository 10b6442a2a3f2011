package coda.analysis.graph;

import coda.support.Escapes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where everything in a drawing goes.
 *
 * @param boxes one for each node, in order
 * @param routes one for each edge, in order
 */
record GraphLayout(double width, double height, List<Box> boxes, List<Route> routes) {
  static final double CHARACTER_WIDTH = 7.3;
  static final double LINE_HEIGHT = 16;
  static final double PADDING = 8;

  record Position(double x, double y) {}

  record Box(double x, double y, double width, double height) {}

  /** The corners of an edge, and the top left of its label if there is room for one. */
  record Route(List<Position> points, @Nullable Position label) {}

  static double widthOf(List<String> lines) {
    return CHARACTER_WIDTH
        * lines.stream()
            .mapToInt(line -> line.codePoints().map(Escapes::cells).sum())
            .max()
            .orElse(0);
  }

  /** Returns the size of a node with some lines in it. */
  static Box boxFor(List<String> lines) {
    return new Box(0, 0, widthOf(lines) + 2 * PADDING, lines.size() * LINE_HEIGHT + 2 * PADDING);
  }
}
