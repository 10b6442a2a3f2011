package coda.analysis.flow;

import coda.lang.history.Equation;
import coda.lang.history.History;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The control flow of each equation, built when it is first called. */
public final class FlowGraph {
  /** Where contexts enter a subterm, and the subterm's own first point, and where they leave it. */
  public record Marks(Point before, Point own, Point after) {}

  /** One occurrence of a subterm, with those of its parts that belong to the same equation. */
  public record Subterm(History history, List<Subterm> parts, Marks marks) {}

  private final boolean marked;
  private final Map<Equation<History>, Subterm> bodies = new HashMap<>();

  /** Makes a graph. If it is marked, each subterm has a point before it and after it. */
  public FlowGraph(boolean marked) {
    this.marked = marked;
  }

  public Point entry(Equation<History> equation) {
    return body(equation).marks.before;
  }

  public Subterm body(Equation<History> equation) {
    return bodies.computeIfAbsent(equation, e -> build(e.body(), Point.EXIT));
  }

  private Subterm build(History history, Point next) {
    Point after = marked ? new Point.Mark(next) : next;
    List<Subterm> parts = new ArrayList<>();
    Point own = point(history, after, parts);
    return new Subterm(history, parts, new Marks(marked ? new Point.Mark(own) : own, own, after));
  }

  private Point point(History history, Point next, List<Subterm> parts) {
    if (history instanceof History.Sequence sequence) {
      Point first = next;
      for (int i = sequence.steps().size() - 1; i >= 0; i--) {
        first = part(sequence.steps().get(i), first, parts);
      }
      Collections.reverse(parts);
      return first;
    } else if (history instanceof History.Choice choice) {
      Point.Fork fork = new Point.Fork();
      choice.options().forEach(option -> fork.options.add(part(option, next, parts)));
      return fork;
    } else if (history instanceof History.Loop loop) {
      Point.Fork again = new Point.Fork();
      Point round = new Point.Call(loop.each().body(), again);
      again.options.addAll(List.of(next, round));
      return new Point.Loop(loop.each(), round, next);
    } else if (history instanceof History.Bind bind) {
      return new Point.Bind(bind, part(bind.body(), Point.EXIT, parts), next);
    } else if (history instanceof History.Scoped scoped) {
      return new Point.Scoped(scoped, part(scoped.body(), Point.EXIT, parts), next);
    } else if (history instanceof History.Update update) {
      return new Point.Update(update, next);
    } else if (history instanceof History.Dispatch dispatch) {
      return new Point.Dispatch(dispatch, next);
    } else if (history instanceof History.Use use) {
      return new Point.Use(use, next);
    }
    return new Point.Call(((History.Call) history).equation(), next);
  }

  private Point part(History history, Point next, List<Subterm> parts) {
    Subterm part = build(history, next);
    parts.add(part);
    return part.marks.before;
  }
}
