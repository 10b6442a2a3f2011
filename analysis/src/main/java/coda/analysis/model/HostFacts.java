package coda.analysis.model;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.AbstractFactIndex;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.engine.Database;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The facts of a host's envelope as variables. A declaration gets its dials when a goal first needs
 * one of its predicates.
 */
final class HostFacts implements Grounder.Varying {
  final List<FiniteDomainVariable> dials = new ArrayList<>();

  /** What every state of the dials satisfies, before the host's own constraints. */
  final List<Formula> laws = new ArrayList<>();

  private final Database database;
  private final DomainPartitioner pieces;
  private final StateVariables variables;
  private final FormulaFactory formulas;
  private final Map<Predicate, List<Variability>> declarations = new HashMap<>();
  private final Set<Variability> encoded = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Predicate, Map<AbstractFact, Formula>> cells = new LinkedHashMap<>();

  /**
   * Takes the declarations with each {@code oneof} first, since a fact that is {@code volatile} too
   * is bound by it.
   */
  HostFacts(
      Database database,
      List<Variability> envelope,
      DomainPartitioner pieces,
      StateVariables variables,
      FormulaFactory formulas) {
    this.database = database;
    this.pieces = pieces;
    this.variables = variables;
    this.formulas = formulas;
    for (Variability declaration : envelope) {
      declaration.members().stream()
          .map(Variability.Member::predicate)
          .distinct()
          .forEach(p -> declarations.computeIfAbsent(p, key -> new ArrayList<>()).add(declaration));
    }
  }

  @Override
  public boolean varies(Predicate predicate) {
    return declarations.containsKey(predicate);
  }

  /** Returns the predicates that have dials. */
  Set<Predicate> touched() {
    return cells.keySet();
  }

  @Override
  public Map<AbstractFact, TruthBounds> stated(Predicate predicate) {
    encode(predicate);
    Map<AbstractFact, TruthBounds> truths = new LinkedHashMap<>();
    cellsOf(predicate).forEach((cell, formula) -> truths.put(cell, TruthBounds.exactly(formula)));
    AbstractFactIndex regions =
        new AbstractFactIndex(truths.keySet().stream().filter(cell -> !cell.isGround()).toList());
    database.statedFacts(predicate).stream()
        .filter(fact -> !regions.contains(fact))
        .forEach(fact -> truths.putIfAbsent(AbstractFact.of(fact), TruthBounds.TRUE));
    return truths;
  }

  /**
   * A {@code oneof} ties its predicates together, so all of theirs are encoded, and before any
   * {@code volatile}.
   */
  private void encode(Predicate first) {
    if (cells.containsKey(first)) {
      return;
    }
    Set<Predicate> tied =
        GraphAlgorithms.reachable(
            List.of(first),
            (Predicate p) ->
                declarationsOf(p).stream()
                    .filter(HostFacts::isOneOf)
                    .flatMap(d -> d.members().stream())
                    .map(Variability.Member::predicate)
                    .toList());
    tied.forEach(this::cellsOf);
    tied.stream()
        .flatMap(p -> declarationsOf(p).stream())
        .filter(d -> isOneOf(d) && encoded.add(d))
        .forEach(this::addOneOf);
    for (Predicate predicate : tied) {
      declarationsOf(predicate).stream()
          .filter(d -> !isOneOf(d))
          .flatMap(d -> d.members().stream())
          .filter(member -> member.predicate().equals(predicate))
          .forEach(this::addVolatile);
    }
  }

  private static boolean isOneOf(Variability declaration) {
    return declaration.count() != Variability.Count.ANY;
  }

  private void addOneOf(Variability oneOf) {
    List<Optional<AbstractFact>> positions = new ArrayList<>();
    oneOf.members().stream()
        .flatMap(member -> pieces.of(member).stream())
        .distinct()
        .forEach(cell -> positions.add(Optional.of(cell)));
    if (oneOf.count() == Variability.Count.AT_MOST_ONE) {
      positions.add(Optional.empty());
    }
    FiniteDomainVariable dial =
        add(
            positions,
            oneOf.members().stream()
                .flatMap(member -> statedIn(member).stream())
                .distinct()
                .toList(),
            oneOf.members().get(0).predicate());
    laws.add(dial.inRange(formulas));
    for (int i = 0; i < positions.size(); i++) {
      Formula here = dial.at(i, formulas);
      positions
          .get(i)
          .ifPresent(
              cell ->
                  cellsOf(cell.predicate())
                      .merge(cell, here, (there, same) -> shared(cell, there, here)));
    }
  }

  /**
   * A fact that is a member of two declarations holds in both or in neither. Two regions need not
   * hold the same fact.
   */
  private Formula shared(AbstractFact cell, Formula one, Formula other) {
    if (cell.isGround()) {
      laws.add(
          formulas.or(
              List.of(
                  formulas.and(one, other), formulas.and(formulas.not(one), formulas.not(other)))));
    }
    return formulas.or(List.of(one, other));
  }

  private void addVolatile(Variability.Member member) {
    List<Fact> stated = statedIn(member);
    Set<Fact> known = new HashSet<>(stated);
    for (AbstractFact cell : pieces.of(member)) {
      if (!cellsOf(cell.predicate()).containsKey(cell)) {
        List<Fact> inside =
            cell.isGround()
                ? Stream.of(cell.example(null)).filter(known::contains).toList()
                : stated.stream().filter(cell::contains).toList();
        Formula held =
            add(List.of(Optional.empty(), Optional.of(cell)), inside, cell.predicate())
                .at(1, formulas);
        cellsOf(cell.predicate()).put(cell, held);
      }
    }
  }

  private FiniteDomainVariable add(
      List<Optional<AbstractFact>> positions, List<Fact> stated, Predicate subject) {
    dials.add(new FiniteDomainVariable(positions, stated, subject, variables));
    return dials.get(dials.size() - 1);
  }

  private List<Fact> statedIn(Variability.Member member) {
    return database.statedFacts(member.predicate(), member.constants()).stream()
        .filter(member::matches)
        .sorted()
        .toList();
  }

  private List<Variability> declarationsOf(Predicate predicate) {
    return declarations.getOrDefault(predicate, List.of());
  }

  private Map<AbstractFact, Formula> cellsOf(Predicate predicate) {
    return cells.computeIfAbsent(predicate, p -> new LinkedHashMap<>());
  }
}
