package coda.vm.lower;

import coda.lang.code.RecordLayout;
import coda.lang.code.RuntimeType;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import coda.vm.values.Values;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the definitions that take indexes or types, and their uses. Such a definition is a
 * syntactic value, so nobody can tell when it is computed, or how often.
 */
final class GenericLowering {
  private final Lowering lowering;

  GenericLowering(Lowering lowering) {
    this.lowering = lowering;
  }

  /**
   * One name of a definition, which waits for its indexes. They take the first slots of a frame.
   */
  private static final class Generic {
    final Node value;
    final ClosureTemplate template;
    final Object[] captured;

    Generic(Node value, ClosureTemplate template, Object[] captured) {
      this.value = value;
      this.template = template;
      this.captured = captured;
    }
  }

  /** Takes what lowers the statement as if it had no indexes. */
  Node define(RecordLayout.Abstraction abstraction, Supplier<Node> statement, boolean isGlobal) {
    VariableResolver variables = lowering.variables;
    VariableResolver.Framed<List<Node>> values =
        variables.inNewFrame(
            () -> {
              abstraction.indexes().forEach(variables.slots()::declare);
              List<Node> definition = List.of(statement.get());
              return abstraction.names().stream()
                  .map(name -> Node.sequence(definition, variables.read(name)))
                  .toList();
            });
    // Inside, a name is its instance. Only from here on is it the generic value.
    List<PatternMatcher> names =
        abstraction.names().stream().map(name -> variables.declare(name, isGlobal)).toList();
    ClosureTemplate template = values.template();
    return frame -> {
      Object[] captured = template.capture(new Object[template.captures().size()], frame);
      for (int i = 0; i < names.size(); i++) {
        names.get(i).match(new Generic(values.code().get(i), template, captured), frame);
      }
      return Values.UNIT;
    };
  }

  /**
   * Takes what reads a definition, and what computes the indexes and the types that a name is
   * passed.
   */
  Node use(Name name, Node definition, Node[] arguments) {
    Stream<Pattern.Variable> read =
        Stream.concat(
            lowering.code.layout().argumentsOf(name).stream()
                .flatMap(index -> index.variables().stream()),
            lowering.code.weaving().arguments().getOrDefault(name.span(), List.of()).stream()
                .flatMap(RuntimeType::variables));
    return new Use(definition, arguments, read.noneMatch(lowering.variables.slots()::holds));
  }

  /**
   * A use of a name that takes indexes. It keeps its last instance, which is nearly always the next
   * one too.
   */
  static final class Use implements Node {
    private final Node definition;
    private final Node[] arguments;
    private final Object[] passed;

    /** Whether the arguments follow from what the closure around them has captured. */
    private final boolean readsOnlyCaptures;

    private @Nullable Object lastCaptures;
    private @Nullable Generic last;
    private Object instance = Values.UNIT;

    Use(Node definition, Node[] arguments, boolean readsOnlyCaptures) {
      this.readsOnlyCaptures = readsOnlyCaptures;
      this.definition = definition;
      this.arguments = arguments;
      this.passed = new Object[arguments.length];
    }

    @Override
    public Object eval(Object[] frame) {
      Generic generic = (Generic) definition.eval(frame);
      return readsOnlyCaptures && generic == last && frame[0] == lastCaptures
          ? instance
          : instantiate(generic, frame);
    }

    private Object instantiate(Generic generic, Object[] frame) {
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
      lastCaptures = frame[0];
      return instance;
    }
  }
}
