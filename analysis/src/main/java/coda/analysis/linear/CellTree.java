package coda.analysis.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A decision tree that tells which combinations of cells may have a solution. It branches on one
 * {@link Axis} at each level.
 *
 * @param children one for each cell of the axis; a leaf has none
 * @param possible false if no combination below has a solution
 * @param complete false if some combination below was taken as possible without a test
 */
record CellTree(List<CellTree> children, boolean possible, boolean complete) {
  /** One search makes at most this many tests. */
  private static final int MAX_TESTS = 3000;

  private static final CellTree POSSIBLE = new CellTree(List.of(), true, true);
  private static final CellTree IMPOSSIBLE = new CellTree(List.of(), false, true);
  private static final CellTree UNTESTED = new CellTree(List.of(), true, false);

  /** Builds the tree by depth-first search. It calls {@code step} for each test. */
  static CellTree of(List<Axis> axes, Runnable step) {
    return new Search(axes, step).branch(0, List.of());
  }

  private static final class Search {
    private final List<Axis> axes;
    private final Runnable step;
    private int tests;

    Search(List<Axis> axes, Runnable step) {
      this.axes = axes;
      this.step = step;
    }

    CellTree branch(int level, List<Inequality> system) {
      if (level == axes.size()) {
        return POSSIBLE;
      }
      List<CellTree> children = new ArrayList<>();
      for (List<Inequality> cell : axes.get(level).cells()) {
        if (++tests > MAX_TESTS) {
          children.add(UNTESTED);
        } else {
          step.run();
          List<Inequality> narrowed = Stream.concat(system.stream(), cell.stream()).toList();
          children.add(FourierMotzkin.refutes(narrowed) ? IMPOSSIBLE : branch(level + 1, narrowed));
        }
      }
      if (children.stream().noneMatch(CellTree::possible)) {
        return IMPOSSIBLE;
      }
      return children.stream().allMatch(POSSIBLE::equals)
          ? POSSIBLE
          : new CellTree(children, true, children.stream().allMatch(CellTree::complete));
    }
  }
}
