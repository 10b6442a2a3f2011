package coda.vm.lower;

import coda.lang.code.Layout;
import coda.vm.exec.Matcher;
import coda.vm.exec.Node;
import coda.vm.exec.Template;
import coda.vm.values.Values;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the definitions that take indexes or types, and their uses. Such a definition is a
 * syntactic value, so nobody can tell when it is computed, or how often.
 */
final class Generics {
  private final Lowering lowering;

  Generics(Lowering lowering) {
    this.lowering = lowering;
  }

  /**
   * One name of a definition, which waits for its indexes. They take the first slots of a frame.
   */
  private static final class Generic {
    final Node value;
    final Template template;
    final Object[] captured;

    Generic(Node value, Template template, Object[] captured) {
      this.value = value;
      this.template = template;
      this.captured = captured;
    }
  }

  /** Takes what lowers the statement as if it had no indexes. */
  Node define(Layout.Abstraction abstraction, Supplier<Node> statement, boolean isGlobal) {
    Variables variables = lowering.variables;
    Variables.Framed<List<Node>> values =
        variables.inNewFrame(
            () -> {
              abstraction.indexes().forEach(variables.slots()::declare);
              List<Node> definition = List.of(statement.get());
              return abstraction.names().stream()
                  .map(name -> Lowering.sequence(definition, variables.read(name)))
                  .toList();
            });
    // Inside, a name is its instance. Only from here on is it the generic value.
    List<Matcher> names =
        abstraction.names().stream().map(name -> variables.declare(name, isGlobal)).toList();
    Template template = values.template();
    return frame -> {
      Object[] captured = template.capture(new Object[template.captures().size()], frame);
      for (int i = 0; i < names.size(); i++) {
        names.get(i).match(new Generic(values.code().get(i), template, captured), frame);
      }
      return Values.UNIT;
    };
  }

  /**
   * A use of a name that takes indexes. It keeps its last instance, which is nearly always the next
   * one too.
   */
  static final class Use implements Node {
    private final Node definition;
    private final Node[] arguments;
    private final Object[] passed;
    private @Nullable Generic last;
    private Object instance = Values.UNIT;

    Use(Node definition, Node[] arguments) {
      this.definition = definition;
      this.arguments = arguments;
      this.passed = new Object[arguments.length];
    }

    @Override
    public Object eval(Object[] frame) {
      Generic generic = (Generic) definition.eval(frame);
      boolean same = generic == last;
      for (int i = 0; i < passed.length; i++) {
        Object argument = arguments[i].eval(frame);
        same &= argument.equals(passed[i]);
        passed[i] = argument;
      }
      if (!same) {
        last = null;
        Object[] inner = generic.template.newFrame(generic.captured);
        System.arraycopy(passed, 0, inner, 1, passed.length);
        instance = generic.value.eval(inner);
        last = generic;
      }
      return instance;
    }
  }
}
