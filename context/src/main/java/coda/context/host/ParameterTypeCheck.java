package coda.context.host;

import coda.context.Diagnostic;
import coda.context.syntax.Atom;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Fact;
import coda.context.syntax.HostParameter;
import coda.context.syntax.Literal;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.context.syntax.Variability;
import coda.support.text.DiagnosticCollector;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks the host's cases of a parameter against the type that an app declares for it. */
record ParameterTypeCheck(PredicateDeclaration declaration, HostContext host) {
  /** Reports each case that can give a value of another type, whether or not it holds now. */
  void report(DiagnosticCollector diagnostics) {
    List<Rule> cases = host.database().rules().rulesOf(declaration.predicate());
    Fact present = host.findIllTyped(declaration);
    for (Rule each : cases) {

      Optional<?> value =
          present != null && HostParameter.gives(each, present)
              ? Optional.of(present.values().get(HostParameter.VALUE_COLUMN))
              : misfit(each);
      value.ifPresent(
          wrong ->
              diagnostics.add(
                  Diagnostic.error(
                          "host-type",
                          each.head().span(),
                          "the host's "
                              + declaration.predicate()
                              + " = "
                              + wrong
                              + " does not fit the app's `system "
                              + declaration
                              + "`",
                          "correct the case, or the declaration")
                      .withNote(declaration.span(), "declared here")));
    }
  }

  /**
   * Finds a wrong constant, or wrong values that the envelope gives a variable through an atom that
   * nothing else narrows. As with any rule, other wrong values are refused when they come.
   */
  private Optional<?> misfit(Rule hostCase) {
    ColumnType type = declaration.columns().get(HostParameter.VALUE_COLUMN);
    Term value = HostParameter.valueOf(hostCase);
    if (!(value instanceof Term.Variable variable)) {
      return Optional.of(((Term.Value) value).constant())
          .filter(constant -> !type.admits(constant));
    }
    List<String> uses = hostCase.body().variables().stream().map(Term.Variable::name).toList();
    for (Literal.Match match : hostCase.body().ownMatches()) {
      if (match.negated()
          || match.variables().stream()
              .anyMatch(each -> Collections.frequency(uses, each.name()) > 1)) {
        continue;
      }
      List<Term> arguments = match.atom().arguments();
      for (int i = 0; i < arguments.size(); i++) {
        if (arguments.get(i) instanceof Term.Variable bound
            && bound.name().equals(variable.name())) {
          return slotsAt(match.atom(), i)
              .filter(slot -> !Variability.Member.fits(slot, type))
              .findFirst();
        }
      }
    }
    return Optional.empty();
  }

  private Stream<Variability.Slot> slotsAt(Atom atom, int column) {
    return host.envelope().declared().stream()
        .flatMap(declared -> declared.members().stream())
        .filter(member -> member.overlaps(atom))
        .map(member -> member.slots().get(column));
  }
}
