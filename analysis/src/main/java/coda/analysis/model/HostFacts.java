package coda.analysis.model;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.AbstractFactIndex;
import coda.analysis.ground.Grounder;
import coda.analysis.linear.LinearTheory;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.StateVariables;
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
 * Encodes the facts of a host's envelope as finite-domain variables: one for each {@code oneof},
 * and one for each abstract fact that is {@code volatile}. A declaration is encoded when a goal
 * first needs one of its predicates.
 */
final class HostFacts implements Grounder.Varying {
  final List<FiniteDomainVariable> hostVariables = new ArrayList<>();

  /** What every state of the host variables satisfies, before the host's own constraints. */
  final List<Formula> constraints = new ArrayList<>();

  final Readings readings;
  private final Database database;
  private final DomainPartitioner pieces;
  private final StateVariables variables;
  private final FormulaFactory formulas;
  private final Map<Predicate, List<Variability>> declarations = new HashMap<>();
  private final Set<Variability> encoded = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Predicate, Map<AbstractFact, Formula>> facts = new LinkedHashMap<>();

  /** The predicates whose declarations are all encoded. */
  private final Set<Predicate> complete = new HashSet<>();

  private final Map<Predicate, Boolean> ties = new HashMap<>();

  /** How many {@code oneof}s have each abstract fact. */
  private final Map<AbstractFact, Integer> oneOfsWith = new HashMap<>();

  /**
   * Takes the declarations with each {@code oneof} first, since a fact that is {@code volatile} too
   * is bound by it.
   */
  HostFacts(
      Database database,
      List<Variability> envelope,
      DomainPartitioner pieces,
      StateVariables variables,
      FormulaFactory formulas,
      VerificationBudget budget) {
    this.database = database;
    this.pieces = pieces;
    this.variables = variables;
    this.formulas = formulas;
    this.readings =
        new Readings(new LinearTheory(formulas, this::addComparison, budget), pieces, formulas);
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

  @Override
  public boolean isExclusive(AbstractFact fact) {
    return oneOfsWith.getOrDefault(fact, 0) == 1;
  }

  /** Returns the predicates that have host variables. */
  Set<Predicate> touched() {
    return facts.keySet();
  }

  @Override
  public Map<AbstractFact, TruthBounds> stated(Predicate predicate) {
    encode(predicate);
    Map<AbstractFact, TruthBounds> truths = new LinkedHashMap<>();
    factsOf(predicate)
        .forEach((abstractFact, formula) -> truths.put(abstractFact, TruthBounds.exactly(formula)));
    AbstractFactIndex regions =
        new AbstractFactIndex(
            truths.keySet().stream().filter(abstractFact -> !abstractFact.isGround()).toList());
    database.statedFacts(predicate).stream()
        .filter(fact -> !regions.contains(fact))
        .forEach(fact -> truths.putIfAbsent(AbstractFact.of(fact), TruthBounds.TRUE));
    Map<AbstractFact, TruthBounds> measured = new LinkedHashMap<>();
    truths.forEach((fact, truth) -> measured.put(readings.withQuantities(fact), truth));
    return measured;
  }

  /**
   * Encodes the declarations of a predicate, and of those that a {@code oneof} ties to it. Each
   * {@code oneof} comes before any {@code volatile}.
   */
  private void encode(Predicate first) {
    if (complete.contains(first)) {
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
                    .distinct()
                    .filter(this::tiesDeclarations)
                    .toList());
    complete.addAll(tied);
    tied.forEach(this::factsOf);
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

  /**
   * Tells whether two members of a predicate may match one fact. If not, its declarations are
   * independent, as are those of {@code oneof unknown(D, lux), lux(D, _)} and {@code oneof
   * unknown(D, watts), watts(D, _)}. An app that reads only {@code lux} then needs no variable for
   * the watts.
   */
  private boolean tiesDeclarations(Predicate predicate) {
    return ties.computeIfAbsent(
        predicate,
        key -> {
          Set<List<Variability.Slot>> seen = new HashSet<>();
          return !declarationsOf(predicate).stream()
              .flatMap(declaration -> declaration.members().stream())
              .filter(member -> member.predicate().equals(predicate))
              .allMatch(member -> member.isGround() && seen.add(member.slots()));
        });
  }

  private static boolean isOneOf(Variability declaration) {
    return declaration.count() != Variability.Count.ANY;
  }

  private void addOneOf(Variability oneOf) {
    List<Optional<AbstractFact>> values = new ArrayList<>();
    oneOf.members().stream()
        .flatMap(member -> pieces.of(member).stream())
        .distinct()
        .forEach(abstractFact -> values.add(Optional.of(abstractFact)));
    values.forEach(value -> oneOfsWith.merge(value.orElseThrow(), 1, Integer::sum));
    if (oneOf.count() == Variability.Count.AT_MOST_ONE) {
      values.add(Optional.empty());
    }
    FiniteDomainVariable hostVariable =
        add(
            values,
            oneOf.members().stream()
                .flatMap(member -> statedIn(member).stream())
                .distinct()
                .toList(),
            oneOf.members().get(0).predicate());
    constraints.add(hostVariable.inRange(formulas));
    readings.add(oneOf, hostVariable);
    for (int i = 0; i < values.size(); i++) {
      Formula here = hostVariable.at(i, formulas);
      values
          .get(i)
          .ifPresent(
              abstractFact ->
                  factsOf(abstractFact.predicate())
                      .merge(
                          abstractFact, here, (there, same) -> shared(abstractFact, there, here)));
    }
  }

  /**
   * A fact that is a member of two declarations holds in both or in neither. Two regions need not
   * hold the same fact.
   */
  private Formula shared(AbstractFact abstractFact, Formula one, Formula other) {
    readings.noteShared(abstractFact);
    if (abstractFact.isGround()) {
      constraints.add(
          formulas.or(
              List.of(
                  formulas.and(one, other), formulas.and(formulas.not(one), formulas.not(other)))));
    }
    return formulas.or(List.of(one, other));
  }

  private void addVolatile(Variability.Member member) {
    List<Fact> stated = statedIn(member);
    Set<Fact> known = new HashSet<>(stated);
    for (AbstractFact abstractFact : pieces.of(member)) {
      if (!factsOf(abstractFact.predicate()).containsKey(abstractFact)) {
        List<Fact> inside =
            abstractFact.isGround()
                ? Stream.of(abstractFact.example(null)).filter(known::contains).toList()
                : stated.stream().filter(abstractFact::contains).toList();
        Formula held =
            add(
                    List.of(Optional.empty(), Optional.of(abstractFact)),
                    inside,
                    abstractFact.predicate())
                .at(1, formulas);
        factsOf(abstractFact.predicate()).put(abstractFact, held);
      }
    }
  }

  private FiniteDomainVariable add(
      List<Optional<AbstractFact>> values, List<Fact> stated, Predicate predicate) {
    hostVariables.add(new FiniteDomainVariable(values, stated, predicate, variables));
    return hostVariables.get(hostVariables.size() - 1);
  }

  /** Adds the variable for a fact of the memory of time, given the facts that it stands for now. */
  Formula addMemory(AbstractFact fact, List<Fact> stated) {
    Formula bit =
        add(List.of(Optional.empty(), Optional.of(fact)), stated, fact.predicate()).at(1, formulas);
    variables.ofMemory.set(bit.variable);
    return bit;
  }

  private Formula addComparison(boolean holdsNow) {
    Formula bit = variables.add(true, null, holdsNow);
    hostVariables.add(new FiniteDomainVariable(bit, holdsNow));
    return bit;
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

  private Map<AbstractFact, Formula> factsOf(Predicate predicate) {
    return facts.computeIfAbsent(predicate, p -> new LinkedHashMap<>());
  }
}
