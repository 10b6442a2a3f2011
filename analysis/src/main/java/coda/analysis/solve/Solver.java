package coda.analysis.solve;

import static java.util.Objects.requireNonNull;

import coda.analysis.contexts.Change;
import coda.analysis.contexts.Context;
import coda.analysis.contexts.Contexts;
import coda.analysis.contexts.Selector;
import coda.analysis.flow.FlowGraph;
import coda.analysis.flow.Outline;
import coda.analysis.flow.Point;
import coda.context.Span;
import coda.lang.history.Dlets;
import coda.lang.history.Equation;
import coda.lang.history.History;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * The worklist of section 7 of the paper, with summaries as in "Precise Interprocedural Dataflow
 * Analysis via Graph Reachability". Visits are taken in order of the number of changes before them,
 * so the first way that is found to anything is a shortest one.
 */
public final class Solver {
  /** Hears of what the solver finds. Any method may throw, to stop it. */
  public interface Listener {
    /** A context reaches a point. */
    default void visited(Visit visit) {}

    /** A change leads from one context to another. */
    default void changed(Context from, Change change, Context to) {}

    /** The dispatch or the use of a parameter at a place may find no case. */
    default void failed(Visit visit, Span place, List<Miss> misses) {}
  }

  private record Entry(Point point, Dlets dlets, Context context) {}

  private final FlowGraph graph;
  private final Outline outline;
  private final Contexts contexts;
  private final Selector selector;
  private final Listener listener;
  private final IntConsumer watchdog;
  private final Map<Entry, Frame> frames = new HashMap<>();
  private final Map<Visit, Visit> shortest = new HashMap<>();
  private final Queue<Visit> worklist =
      new PriorityQueue<>(
          Comparator.comparingDouble(Visit::distance).thenComparingInt(v -> v.order));
  private int queued;

  /** Takes a watchdog, which is told the number of visits so far, and may throw. */
  public Solver(
      FlowGraph graph,
      Outline outline,
      Contexts contexts,
      Selector selector,
      Listener listener,
      IntConsumer watchdog) {
    this.graph = graph;
    this.outline = outline;
    this.contexts = contexts;
    this.selector = selector;
    this.listener = listener;
    this.watchdog = watchdog;
  }

  /** Explores all that an activation can do, and passes on each way in which it can end. */
  public void solve(Equation<History> start, Consumer<Visit> finished) {
    add(new Visit(new Frame(start, contexts.initial(), null), graph.entry(start), Dlets.NONE));
    while (!worklist.isEmpty()) {
      Visit visit = worklist.remove();
      if (visit.order == requireNonNull(shortest.get(visit)).order) {
        visit.settled = true;
        listener.visited(visit);
        step(visit);
        if (visit.point == Point.EXIT && visit.frame.firstCall == null) {
          finished.accept(visit);
        }
      }
    }
  }

  private void add(Visit visit) {
    watchdog.accept(shortest.size());
    Visit known = shortest.get(visit);
    if (known == null || (!known.settled && visit.steps < known.steps)) {
      visit.order = queued++;
      shortest.put(visit, visit);
      worklist.add(visit);
    }
  }

  private void step(Visit visit) {
    Point point = visit.point;
    if (point == Point.EXIT) {
      exit(visit);
    } else if (point instanceof Point.Fork fork) {
      fork.options.forEach(option -> add(visit.at(option)));
    } else if (point instanceof Point.Update update) {
      update(visit, update);
    } else if (point instanceof Point.Call call) {
      call(visit, call.callee, call.next);
    } else if (point instanceof Point.Bind bind) {
      Dlets dlets = visit.dlets.with(bind.history.parameter(), bind.history.value());
      enter(visit, visit.equation, bind.body, dlets, bind.next, bind.next == Point.EXIT);
    } else if (point instanceof Point.Dispatch dispatch) {
      dispatch(visit, dispatch);
    } else if (point instanceof Point.Use use) {
      use(visit, use);
    } else if (point instanceof Point.Loop loop) {
      loop(visit, loop);
    } else {
      add(visit.at(((Point.Mark) point).next));
    }
  }

  private void update(Visit visit, Point.Update update) {
    for (Change change : contexts.changesOf(update.history)) {
      Context changed = contexts.after(change, visit.context);
      listener.changed(visit.context, change, changed);
      add(visit.after(change, changed, update.next));
    }
  }

  private void dispatch(Visit visit, Point.Dispatch dispatch) {
    Dispatcher dispatcher = new Dispatcher(selector, visit.context);
    List<Miss> misses = dispatcher.dispatch(dispatch.history.variation());
    if (misses != null) {
      listener.failed(visit, dispatch.history.span(), misses);
    }
    dispatcher.selected.forEach(each -> call(visit, each.body(), dispatch.next));
  }

  private void use(Visit visit, Point.Use use) {
    Selector.Selection selection =
        selector.select(visit.dlets.casesOf(use.history.parameter()), false, visit.context);
    if (selection.missed() != null) {
      listener.failed(visit, use.history.span(), List.of(new Miss(null, selection.missed())));
    }
    selection.selected().forEach(each -> call(visit, each.body(), use.next));
  }

  private void loop(Visit visit, Point.Loop loop) {
    Selector.Selection selection = selector.select(List.of(loop.each), true, visit.context);
    if (selection.missed() != null) {
      add(visit.at(loop.next));
    }
    if (!selection.selected().isEmpty()) {
      add(visit.at(loop.round));
    }
  }

  /**
   * A tail call within a recursion is a loop, and runs in the caller's frame. Summaries would pair
   * each of the loop's contexts with each other.
   */
  private void call(Visit visit, Equation<History> callee, Point next) {
    Point entry = graph.entry(callee);
    if (entry == Point.EXIT) {
      add(visit.at(next));
      return;
    }
    boolean jumps = next == Point.EXIT && outline.areMutuallyRecursive(visit.equation, callee);
    enter(visit, callee, entry, visit.dlets.restrictedTo(callee.reads()), next, jumps);
  }

  private void enter(
      Visit call, Equation<History> callee, Point entry, Dlets dlets, Point next, boolean jumps) {
    if (jumps) {
      add(call.jump(callee, entry, dlets));
      return;
    }
    Entry key = new Entry(entry, dlets, call.context);
    Frame frame = frames.get(key);
    if (frame == null) {
      frame = new Frame(callee, call.context, call);
      frames.put(key, frame);
      add(new Visit(frame, entry, dlets));
    }
    frame.callers.add(new Frame.Caller(call, next));
    frame.exits.forEach(exit -> add(call.returning(exit, next)));
  }

  private void exit(Visit exit) {
    exit.frame.exits.add(exit);
    exit.frame.callers.forEach(caller -> add(caller.call().returning(exit, caller.next())));
  }
}
