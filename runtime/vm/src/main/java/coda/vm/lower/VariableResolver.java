package coda.vm.lower;

import coda.lang.syntax.Pattern;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import coda.vm.values.Values;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Where variables live while code is lowered: in a cell at the top of a file, or else in a frame.
 */
final class VariableResolver {
  private static final class Global {
    Object value = Values.UNIT;
  }

  private final Map<Pattern.Variable, Global> globals = new HashMap<>();
  private FrameLayout slots = new FrameLayout(null);

  /** Something lowered in a frame of its own. */
  record Framed<T>(T code, ClosureTemplate template) {}

  /** Returns variables that see the globals of these, and whose own are seen by no other. */
  VariableResolver sharingGlobals() {
    VariableResolver more = new VariableResolver();
    more.globals.putAll(globals);
    return more;
  }

  FrameLayout slots() {
    return slots;
  }

  <T> Framed<T> inNewFrame(Supplier<T> lower) {
    FrameLayout outer = slots;
    slots = new FrameLayout(outer);
    Framed<T> framed = new Framed<>(lower.get(), slots.template());
    slots = outer;
    return framed;
  }

  /** Returns the matcher that stores a variable. */
  PatternMatcher declare(Pattern.Variable variable, boolean isGlobal) {
    if (isGlobal) {
      Global global = globals.computeIfAbsent(variable, v -> new Global());
      return (value, frame) -> {
        global.value = value;
        return true;
      };
    }
    return new PatternMatcher.Store(slots.declare(variable));
  }

  Node read(Pattern.Variable variable) {
    Global global = globals.get(variable);
    return global == null ? slots.read(variable) : frame -> global.value;
  }
}
