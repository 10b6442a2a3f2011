package coda.analysis.model;

import coda.analysis.logic.Formula;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.Procedure;
import coda.analysis.program.ProcedureWriter;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An app on a host: its Boolean program, and what the program's variables mean. */
public record Model(BooleanProgram program, ContextEncoding context, HostWitnesses witnesses) {
  public VerificationInput input() {
    return context.input;
  }

  /**
   * Returns this model with a start that may run again at any time, unless that could change
   * nothing.
   */
  public Optional<Model> withRestarts() {
    Optional<Activation> start =
        program.calls.activations().stream()
            .filter(each -> each.kind() == Activation.Kind.START)
            .findFirst();
    boolean matters =
        start.isPresent()
            && program.calls.activations().stream()
                .anyMatch(each -> !each.procedure().assigned.isEmpty())
            && GraphAlgorithms.reachable(List.of(start.get().procedure()), Procedure::callees)
                .stream()
                .anyMatch(
                    procedure ->
                        !procedure.assigned.isEmpty()
                            || procedure.locations.stream()
                                .anyMatch(at -> at.fails != Formula.FALSE));
    if (!matters) {
      return Optional.empty();
    }
    Procedure first = start.get().procedure();
    List<Formula> flags =
        first.assigned.stream()
            .filter(program.variables.flags::get)
            .mapToObj(program.variables::formulaOf)
            .toList();
    List<Activation> activations = new ArrayList<>(program.calls.activations());
    activations.add(
        Activation.of(
            Activation.Kind.RESTART,
            new ProcedureWriter(context.formulas).set(flags, false).call(first).finish()));
    return Optional.of(
        context.modelOf(
            new BooleanProgram(
                program.variables,
                program.host,
                CallGraph.of(activations),
                program.invariants,
                program.budget)));
  }
}
