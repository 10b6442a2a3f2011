package coda.vm.lower;

import coda.lang.core.CoreStatement;
import coda.vm.exec.Advice;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.DispatchNodes;
import coda.vm.exec.GenericValue;
import coda.vm.exec.GuardedBody;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import coda.vm.values.Values;
import java.util.List;

/** Lowers statements, each to a node that is run for its effect. */
final class StatementLowering {
  private final Lowering lowering;

  StatementLowering(Lowering lowering) {
    this.lowering = lowering;
  }

  /** Lowers a statement, whose names go into global cells if it is at the top level. */
  Node lower(CoreStatement statement, boolean isGlobal) {
    if (statement instanceof CoreStatement.Do step) {
      return lowering.lower(step.value(), false);
    } else if (statement instanceof CoreStatement.Let let) {
      Node value = lowering.lower(let.value(), false);
      return new Node.Let(lowering.patterns.lower(let.pattern(), isGlobal), value);
    } else if (statement instanceof CoreStatement.LetRec let) {
      return lowering.closures.lowerRecursive(let, isGlobal);
    } else if (statement instanceof CoreStatement.LetGeneric let) {
      return generic(let, isGlobal);
    } else if (statement instanceof CoreStatement.Dlet dlet) {
      return dlet(dlet);
    }
    return advice((CoreStatement.Advise) statement);
  }

  /** The definition becomes a closure, whose frame starts with the offsets and the types. */
  private Node generic(CoreStatement.LetGeneric let, boolean isGlobal) {
    VariableResolver variables = lowering.variables;
    VariableResolver.Framed<List<Node>> instances =
        variables.inNewFrame(
            () -> {
              let.parameters().forEach(variables.frame()::declare);
              List<Node> definition = List.of(lower(let.definition(), false));
              return let.exports().stream()
                  .map(export -> Node.sequence(definition, variables.read(export.instance())))
                  .toList();
            });
    List<PatternMatcher> stores =
        let.exports().stream()
            .map(export -> variables.declare(export.generic(), isGlobal))
            .toList();
    ClosureTemplate template = instances.template();
    return (frame, machine) -> {
      Object[] captured = template.capture(frame, machine);
      for (int i = 0; i < stores.size(); i++) {
        stores
            .get(i)
            .match(new GenericValue(instances.code().get(i), template, captured), frame, machine);
      }
      return Values.UNIT;
    };
  }

  private Node dlet(CoreStatement.Dlet dlet) {
    VariableResolver.Framed<GuardedBody> value =
        lowering.variables.inNewFrame(() -> lowering.guardedCase(dlet.value(), true));
    return DispatchNodes.dlet(
        lowering.parameterIndex(dlet.parameter()),
        value.code(),
        value.template(),
        dlet.value().goal().literals().isEmpty());
  }

  private Node advice(CoreStatement.Advise advice) {
    lowering.variables.graph.advises();
    Node pointcut = lowering.lower(advice.pointcut(), false);
    VariableResolver.Framed<Advice.Code> code =
        lowering.variables.inNewFrame(
            () ->
                new Advice.Code(
                    advice.after(),
                    lowering.patterns.lower(advice.call(), false),
                    lowering.patterns.lower(advice.stack(), false),
                    lowering.guarded(advice.body(), true)));
    return Advice.declaration(pointcut, code.code(), code.template());
  }
}
