package coda.vm.lower;

import coda.lang.core.Binder;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.GlobalCell;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Decides where each variable lives. A top-level one has a global cell, which closures need not
 * capture. Any other has a slot in a frame.
 */
final class VariableResolver {

  /** Code that was lowered in a frame of its own, and the layout of that frame. */
  record Framed<T>(T code, ClosureTemplate template) {}

  final DeclarationGraph graph = new DeclarationGraph();

  private final Map<Binder, GlobalCell> globals = new HashMap<>();
  private FrameLayout current = new FrameLayout(null);

  /** Returns a resolver that shares the present global cells, and keeps its new ones to itself. */
  VariableResolver withSameGlobals() {
    VariableResolver nested = new VariableResolver();
    nested.globals.putAll(globals);
    return nested;
  }

  /** Returns the frame of the code that is being lowered. */
  FrameLayout frame() {
    return current;
  }

  <T> Framed<T> inNewFrame(Supplier<T> lower) {
    FrameLayout outer = current;
    current = new FrameLayout(outer);
    Framed<T> framed = new Framed<>(lower.get(), current.template());
    current = outer;
    return framed;
  }

  /** Gives a variable its cell or slot, and returns the matcher that stores a value there. */
  PatternMatcher declare(Binder variable, boolean isGlobal) {
    if (isGlobal) {
      graph.defines(variable);
      return globals.computeIfAbsent(variable, added -> new GlobalCell()).store();
    }
    return new PatternMatcher.Store(current.declare(variable));
  }

  Node read(Binder variable) {
    graph.reads(variable);
    GlobalCell cell = globals.get(variable);
    return cell == null ? current.read(variable) : cell;
  }
}
