package coda.analysis.cfg;

import coda.lang.history.Equation;
import coda.lang.history.History;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The control flow of each equation, built when it is first called. */
public final class ControlFlowGraph {
  /** Where contexts enter a subterm, and the subterm's own first point, and where they leave it. */
  public record Marks(CfgNode before, CfgNode own, CfgNode after) {}

  /** One occurrence of a subterm, with those of its parts that belong to the same equation. */
  public record Subterm(History history, List<Subterm> parts, Marks marks) {}

  private final boolean marked;
  private final Map<Equation<History>, Subterm> bodies = new HashMap<>();

  /** Makes a graph. If it is marked, each subterm has a point before it and after it. */
  public ControlFlowGraph(boolean marked) {
    this.marked = marked;
  }

  public CfgNode entry(Equation<History> equation) {
    return body(equation).marks.before;
  }

  public Subterm body(Equation<History> equation) {
    return bodies.computeIfAbsent(equation, e -> build(e.body(), CfgNode.EXIT));
  }

  private Subterm build(History history, CfgNode next) {
    CfgNode after = marked ? new CfgNode.Mark(next) : next;
    List<Subterm> parts = new ArrayList<>();
    CfgNode own = point(history, after, parts);
    return new Subterm(history, parts, new Marks(marked ? new CfgNode.Mark(own) : own, own, after));
  }

  private CfgNode point(History history, CfgNode next, List<Subterm> parts) {
    if (history instanceof History.Sequence sequence) {
      CfgNode first = next;
      for (int i = sequence.steps().size() - 1; i >= 0; i--) {
        first = part(sequence.steps().get(i), first, parts);
      }
      Collections.reverse(parts);
      return first;
    } else if (history instanceof History.Choice choice) {
      CfgNode.Fork fork = new CfgNode.Fork();
      choice.options().forEach(option -> fork.options.add(part(option, next, parts)));
      return fork;
    } else if (history instanceof History.Loop loop) {
      CfgNode.Fork again = new CfgNode.Fork();
      CfgNode round = new CfgNode.Call(loop.each().body(), again);
      again.options.addAll(List.of(next, round));
      return new CfgNode.Loop(loop.each(), round, next);
    } else if (history instanceof History.Bind bind) {
      return new CfgNode.Bind(bind, part(bind.body(), CfgNode.EXIT, parts), next);
    } else if (history instanceof History.Scoped scoped) {
      return new CfgNode.Scoped(scoped, part(scoped.body(), CfgNode.EXIT, parts), next);
    } else if (history instanceof History.Update update) {
      return new CfgNode.Update(update, next);
    } else if (history instanceof History.Dispatch dispatch) {
      return new CfgNode.Dispatch(dispatch, next);
    } else if (history instanceof History.Use use) {
      return new CfgNode.Use(use, next);
    }
    return new CfgNode.Call(((History.Call) history).equation(), next);
  }

  private CfgNode part(History history, CfgNode next, List<Subterm> parts) {
    Subterm part = build(history, next);
    parts.add(part);
    return part.marks.before;
  }
}
