package coda.analysis.specialise;

import coda.analysis.ground.ValueRegion;
import coda.analysis.relevance.Subterms;
import coda.analysis.values.Compound;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.analysis.values.ValueComparisons;
import coda.context.Span;
import coda.lang.core.Binder;
import coda.lang.core.CorePattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Matches abstract values against patterns. */
record Patterns(Evaluator evaluator) {
  /**
   * What a match can come to.
   *
   * @param matches an environment for each way in which it can succeed
   */
  record Outcome(List<Environment> matches, boolean mayMiss) {
    static final Outcome MISS = new Outcome(List.of(), true);

    static Outcome of(Environment environment) {
      return new Outcome(List.of(environment), false);
    }

    static Outcome anyOf(List<Outcome> outcomes) {
      return new Outcome(
          outcomes.stream().flatMap(each -> each.matches.stream()).distinct().toList(),
          outcomes.stream().anyMatch(Outcome::mayMiss));
    }
  }

  /** Takes the place that does the test. */
  Outcome match(CorePattern pattern, Value value, Environment environment, Span place) {
    if (pattern instanceof CorePattern.Wildcard) {
      return Outcome.of(environment);
    }
    if (pattern instanceof CorePattern.Bind bind) {
      return Outcome.of(
          evaluator.relevance.isNeeded(bind.binder())
              ? environment.with(bind.binder(), value)
              : environment);
    }
    if (pattern instanceof CorePattern.ListOf list
        && list.items().isEmpty()
        && list.rest() != null) {
      return match(list.rest(), value, environment, place);
    }
    return Outcome.anyOf(
        evaluator.known.splitter.tested(value, place).stream()
            .map(form -> matchForm(pattern, form, environment, place))
            .toList());
  }

  private Outcome matchForm(CorePattern pattern, Value value, Environment environment, Span place) {
    if (pattern instanceof CorePattern.Literal literal) {
      evaluator.known.domains.noteComparison(value, literal.value(), place);
      int orders = ValueComparisons.orders(value, Value.of(literal.value()));
      return new Outcome(
          (orders & ValueRegion.EQUAL) != 0 ? List.of(environment) : List.of(),
          orders != ValueRegion.EQUAL);
    }
    if (!(value instanceof Compound compound)) {
      return value instanceof Value.Open ? matchUnknown(pattern, environment) : Outcome.MISS;
    }
    if (pattern instanceof CorePattern.Tuple tuple
        && compound.shape.equals(new Shape.Tuple(tuple.items().size()))) {
      return matchAll(tuple.items(), compound.parts, environment, place);
    } else if (pattern instanceof CorePattern.Construct construct
        && compound.shape.equals(new Shape.Variant(construct.constructor()))) {
      return matchAll(
          compound.parts.isEmpty() ? List.of() : List.of(construct.payload()),
          compound.parts,
          environment,
          place);
    } else if (pattern instanceof CorePattern.ListOf list) {
      return matchList(list, compound, environment, place);
    } else if (pattern instanceof CorePattern.RecordOf record) {
      Map<String, Value> fields = compound.fields();
      List<Value> values =
          record.fields().stream()
              .flatMap(field -> Stream.ofNullable(fields.get(field.label())))
              .toList();
      if (values.size() == record.fields().size()) {
        return matchAll(
            record.fields().stream().map(CorePattern.Field::pattern).toList(),
            values,
            environment,
            place);
      }
    }
    return Outcome.MISS;
  }

  private Outcome matchList(
      CorePattern.ListOf list, Compound value, Environment environment, Span place) {
    if (list.items().isEmpty()) {
      return value.shape == Shape.Plain.EMPTY_LIST ? Outcome.of(environment) : Outcome.MISS;
    }
    CorePattern rest =
        new CorePattern.ListOf(list.items().subList(1, list.items().size()), list.rest());
    return value.shape == Shape.Plain.CONS
        ? matchAll(List.of(list.items().get(0), rest), value.parts, environment, place)
        : Outcome.MISS;
  }

  private Outcome matchUnknown(CorePattern pattern, Environment environment) {
    Environment bound = environment;
    for (Binder binder : Subterms.bindersOf(pattern)) {
      bound = evaluator.relevance.isNeeded(binder) ? bound.with(binder, Value.Open.ANY) : bound;
    }
    return new Outcome(List.of(bound), true);
  }

  /**
   * A variable that is bound to a merged part gets each member in turn, so that all its uses agree.
   */
  private Outcome matchAll(
      List<CorePattern> patterns, List<Value> values, Environment environment, Span place) {
    Outcome outcome = Outcome.of(environment);
    for (int i = 0; i < patterns.size(); i++) {
      CorePattern pattern = patterns.get(i);
      List<Value> members =
          pattern instanceof CorePattern.Bind bind && evaluator.relevance.isNeeded(bind.binder())
              ? evaluator.known.splitter.members(values.get(i))
              : List.of(values.get(i));
      boolean fits = (long) members.size() * outcome.matches.size() <= evaluator.known.maxPaths();
      List<Outcome> next = new ArrayList<>(List.of(new Outcome(List.of(), outcome.mayMiss)));
      for (Environment before : outcome.matches) {
        (fits ? members : List.of(values.get(i)))
            .forEach(member -> next.add(match(pattern, member, before, place)));
      }
      outcome = Outcome.anyOf(next);
    }
    return outcome;
  }
}
