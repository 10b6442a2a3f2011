package coda.analysis.verify;

import coda.analysis.Verdict;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.logic.Formula;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.model.ContextEncoding;
import coda.analysis.model.Model;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.lang.history.AbstractValue;
import coda.lang.history.FactShape;
import coda.lang.history.History;
import coda.support.Prose;
import coda.support.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Vacuity detection: warns of an invariant that holds only because one of its atoms never does.
 *
 * <p>That is not always a slip. {@code :- alarm.} says that the app never tells {@code alarm}, and
 * {@code :- flooded.} is a demand on the host. So an atom is reported in two cases only: it has a
 * name that is near to one that can occur, or it is the host's part of an invariant about the app.
 */
final class VacuousInvariants {
  /** An atom that never holds, and the name that was probably meant in it. */
  private record DeadAtom(Goal goal, Optional<String> meant) {}

  private final ContextEncoding context;
  private final Set<Predicate> system;
  private final Set<Predicate> updated = new HashSet<>();

  /** The constants that the code tells or retracts as they are written. */
  private final Set<Constant> written = new HashSet<>();

  VacuousInvariants(Model model, HistoryOutline outline) {
    this.context = model.context();
    this.system = model.input().app().context().system();
    for (History.Update update : outline.updates()) {
      for (FactShape fact : update.facts()) {
        updated.add(fact.predicate());
        for (AbstractValue column : fact.columns()) {
          if (column instanceof AbstractValue.Among among) {
            written.addAll(among.constants());
          }
        }
      }
    }
  }

  List<Diagnostic> warnings() {
    return context.input.app().context().clauses().constraints().stream()
        .flatMap(invariant -> warning(invariant).stream())
        .toList();
  }

  private Optional<Diagnostic> warning(Goal invariant) {
    boolean isAboutApp =
        context.linked.rules().beneath(invariant.predicates()).stream().anyMatch(updated::contains);
    try {
      return deadAtom(invariant, isAboutApp, new HashSet<>())
          .map(
              dead ->
                  Diagnostic.warning(
                      Verdict.DEAD_CASE,
                      invariant.span(),
                      "this invariant can never apply on this host, as `%s` never holds"
                          .formatted(Prose.shortened(dead.goal.toString(), 100)),
                      dead.meant
                          .map(name -> "did you mean `" + name + "`?")
                          .orElse("check the host's facts, and its `volatile` and `oneof` ones")));
    } catch (DiagnosticException | OverBudgetException limit) {
      // The verdict stands, and a warning is not worth losing it for.
      return Optional.empty();
    }
  }

  /** Looks through the app's rules too: an atom is dead if the body of each of its rules is. */
  private Optional<DeadAtom> deadAtom(Goal goal, boolean isAboutApp, Set<Predicate> seen) {
    for (Literal.Match match : goal.matches()) {
      Predicate predicate = match.atom().predicate();
      Goal tested = withItsTests(match, goal);
      if (match.negated() || context.truthOf(tested).may() != Formula.FALSE) {
        continue;
      }
      Optional<String> meant = meantName(tested, predicate);
      if (meant.isPresent() || (isAboutApp && system.contains(predicate))) {
        return Optional.of(new DeadAtom(tested, meant));
      }
      List<Optional<DeadAtom>> causes =
          seen.add(predicate)
              ? context.linked.rules().rulesOf(predicate).stream()
                  .map(rule -> deadAtom(rule.body(), isAboutApp, seen))
                  .toList()
              : List.of();
      if (!causes.isEmpty() && causes.stream().allMatch(Optional::isPresent)) {
        return causes.get(0);
      }
    }
    return Optional.empty();
  }

  /** Returns an atom with the comparisons of its variables to constants. */
  private static Goal withItsTests(Literal.Match match, Goal goal) {
    Stream<Literal> tests =
        goal.literals().stream()
            .filter(each -> each instanceof Literal.Compare compare && !compare.computes())
            .filter(each -> each.variables().size() == 1 && each.sharesVariableWith(match))
            .filter(each -> each.leaves().stream().anyMatch(Term.Value.class::isInstance));
    return new Goal(Stream.concat(Stream.of(match), tests).toList(), match.span());
  }

  /** Finds a string in a goal that no fact of a predicate has, and returns one near to it. */
  private Optional<String> meantName(Goal goal, Predicate predicate) {
    Set<String> names =
        context.grounder.factsOf(predicate).entrySet().stream()
            .filter(fact -> fact.getValue().may() != Formula.FALSE)
            .flatMap(fact -> fact.getKey().values().stream())
            .filter(Constant.Text.class::isInstance)
            .map(value -> ((Constant.Text) value).value())
            .collect(Collectors.toSet());
    return goal.literals().stream()
        .flatMap(literal -> literal.leaves().stream())
        .filter(Term.Value.class::isInstance)
        .map(leaf -> ((Term.Value) leaf).constant())
        .filter(value -> value instanceof Constant.Text && !names.contains(value.unquoted()))
        .filter(value -> system.contains(predicate) || !written.contains(value))
        .flatMap(value -> Spelling.nearest(value.unquoted(), names).stream())
        .map(name -> new Constant.Text(name).toString())
        .findFirst();
  }
}
