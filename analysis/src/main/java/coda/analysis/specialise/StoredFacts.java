package coda.analysis.specialise;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.CartesianProduct;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.ModelBuilder;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Location;
import coda.analysis.relevance.Definitions;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The facts that a running app has gathered, such as a job for each of 10,000 customers.
 *
 * <p>While there are few, each of their values is a constant of the model. When there are many, the
 * model must not grow with them. A first activation then sets up any abstract facts that fit what
 * is there:
 *
 * <ul>
 *   <li>Each pattern of facts that is there now, such as {@code owner(?, ?)}, has at least one
 *       fact.
 *   <li>Each symbol occurs in just the patterns that some present value occurs in, or in none.
 *   <li>The invariants over the app's own facts that hold now, hold.
 * </ul>
 */
final class StoredFacts {
  private static final int MAX_LISTED = 64;

  /** A fact with the rest of a region in place of each value that is no cut. */
  private record FactPattern(Predicate predicate, List<List<Object>> columns) {}

  private record Place(FactPattern pattern, int column) {}

  /** A value, with the pieces of its region: the symbols, and last the rest. */
  private record Occurrence(Constant value, List<Object> pieces) {}

  private final ModelBuilder builder;
  private final Set<Fact> many = new LinkedHashSet<>();

  StoredFacts(ModelBuilder builder, Definitions code) {
    this.builder = builder;
    Set<Fact> written = Set.copyOf(builder.input().app().context().initialFacts());
    Set<Predicate> updated = code.atoms.stream().map(Atom::predicate).collect(Collectors.toSet());
    List<Fact> gathered =
        builder.input().facts().stream()
            .filter(fact -> updated.contains(fact.predicate()) && !written.contains(fact))
            .toList();
    if (gathered.size() > MAX_LISTED) {
      many.addAll(gathered);
    }
  }

  /** Tells whether the values of a fact are kept out of the model's constants. */
  boolean isSummarised(Fact fact) {
    return many.contains(fact);
  }

  /** Returns the facts of a predicate that the model has as they are. */
  List<Fact> listed(Predicate predicate, Columns columns) {
    return builder.linked().statedFacts(predicate).stream()
        .filter(fact -> !many.contains(fact) || hasOnlyCuts(fact, columns))
        .toList();
  }

  private static boolean hasOnlyCuts(Fact fact, Columns columns) {
    return IntStream.range(0, fact.values().size())
        .allMatch(i -> columns.familyOf(fact.predicate(), i).cuts().contains(fact.values().get(i)));
  }

  /**
   * Adds the setting up of all other facts to a program. Returns where it ends, or nothing if there
   * are none.
   */
  Optional<Location> setUp(Evaluator evaluator, Location entry) {
    Columns columns = evaluator.known.columns;
    Set<FactPattern> patterns = new LinkedHashSet<>();
    Map<Occurrence, Set<Place>> profiles = new LinkedHashMap<>();
    for (Fact fact : many) {
      if (columns.isTracked(fact.predicate()) && !hasOnlyCuts(fact, columns)) {
        List<List<Object>> pieces =
            IntStream.range(0, fact.values().size())
                .mapToObj(
                    i ->
                        evaluator.known.domains.piecesHolding(
                            fact.values().get(i),
                            columns.familyOf(fact.predicate(), i),
                            columns.typeOf(fact.predicate(), i)))
                .toList();
        FactPattern pattern = new FactPattern(fact.predicate(), pieces);
        patterns.add(pattern);
        for (int i = 0; i < pieces.size(); i++) {
          if (pieces.get(i).size() > 1) {
            profiles
                .computeIfAbsent(
                    new Occurrence(fact.values().get(i), pieces.get(i)),
                    key -> new LinkedHashSet<>())
                .add(new Place(pattern, i));
          }
        }
      }
    }
    return patterns.isEmpty()
        ? Optional.empty()
        : Optional.of(new Setup(evaluator, entry).write(patterns, profiles));
  }

  private final class Setup {
    private final Evaluator evaluator;
    private final FormulaFactory formulas;
    private Location at;

    Setup(Evaluator evaluator, Location entry) {
      this.evaluator = evaluator;
      this.formulas = evaluator.context.formulas;
      this.at = entry;
    }

    Location write(Set<FactPattern> patterns, Map<Occurrence, Set<Place>> profiles) {
      for (FactPattern pattern : patterns) {
        List<List<Object>> facts = CartesianProduct.of(pattern.columns);
        facts.forEach(values -> tell(pattern.predicate, values, facts.size() > 1));
        assume(facts.size() > 1 ? anyOf(pattern, values -> true) : Formula.TRUE);
      }
      Map<Object, Set<Set<Place>>> bySymbol = new LinkedHashMap<>();
      profiles.forEach(
          (occurrence, places) ->
              occurrence.pieces.stream()
                  .filter(ValueRegion::isSingle)
                  .forEach(
                      symbol ->
                          bySymbol
                              .computeIfAbsent(
                                  symbol, key -> new LinkedHashSet<>(List.of(Set.of())))
                              .add(places)));
      bySymbol.forEach((symbol, options) -> assume(hasProfile(symbol, options)));
      for (Goal invariant : builder.input().app().context().clauses().constraints()) {
        Set<Predicate> system = builder.input().app().context().system();
        boolean isOwn =
            builder.linked().rules().beneath(invariant.predicates()).stream()
                .noneMatch(
                    read -> system.contains(read) && evaluator.context.grounder.varies(read));
        if (isOwn && !builder.linked().prepare(invariant, List.of()).holds()) {
          assume(formulas.not(evaluator.context.truthOf(invariant).sure()));
        }
      }
      return at;
    }

    private void tell(Predicate predicate, List<Object> values, boolean isOptional) {
      FactUpdate update =
          new FactUpdate(true, predicate, values, Span.startOf(builder.input().app().source()));
      if (evaluator.updates.isKnown(update)) {
        Location told =
            evaluator.program.assign(at, evaluator.context.appFacts.assignmentOf(update));
        if (isOptional) {
          evaluator.program.jump(at, told);
        }
        at = told;
      }
    }

    /**
     * Until a round knows all the facts, an assumption may be false outright. It is then left out.
     */
    private void assume(Formula condition) {
      at =
          evaluator.program.assume(at, condition, condition).stream()
              .findFirst()
              .map(Path::at)
              .orElse(at);
    }

    private Formula hasProfile(Object symbol, Set<Set<Place>> options) {
      Map<Place, Formula> occurs = new LinkedHashMap<>();
      options.forEach(
          places ->
              places.forEach(
                  place ->
                      occurs.computeIfAbsent(
                          place,
                          key ->
                              anyOf(
                                  place.pattern,
                                  values -> values.get(place.column).equals(symbol)))));
      return formulas.or(
          options.stream()
              .map(
                  places ->
                      formulas.and(
                          occurs.entrySet().stream()
                              .map(
                                  each ->
                                      places.contains(each.getKey())
                                          ? each.getValue()
                                          : formulas.not(each.getValue()))
                              .toList()))
              .toList());
    }

    private Formula anyOf(
        FactPattern pattern, java.util.function.Predicate<List<Object>> isCounted) {
      Map<AbstractFact, TruthBounds> stated = evaluator.context.appFacts.stated(pattern.predicate);
      return formulas.or(
          CartesianProduct.of(pattern.columns).stream()
              .filter(isCounted)
              .map(
                  values ->
                      stated
                          .getOrDefault(
                              new AbstractFact(pattern.predicate, values), TruthBounds.FALSE)
                          .may())
              .toList());
    }
  }
}
