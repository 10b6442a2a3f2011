package coda.context.snapshot;

import static java.util.Objects.requireNonNull;

import coda.context.check.DependencyGraph;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Temporal;
import coda.context.syntax.Term;
import coda.support.GraphAlgorithms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides where each atom of a plan gets its rows, and compiles the rules that calls evaluate.
 *
 * <p>A predicate <em>varies</em> if a call gives or changes it, or if it depends on one that
 * varies. One that does not vary is read from the snapshot, whether it is stated or derived. One
 * that varies and has rules is a {@link Subquery} for each pattern of known columns, or if it is
 * recursive, part of a {@link RecursiveStratum}.
 */
final class PlanCompiler {
  /** A predicate, with the columns whose values its rules are given. */
  record Demand(Predicate predicate, List<Integer> inputs) {
    List<Term> inputsOf(List<Term> arguments) {
      return inputs.stream().map(arguments::get).toList();
    }

    List<Term> outputsOf(List<Term> arguments) {
      return IntStream.range(0, arguments.size())
          .filter(column -> !inputs.contains(column))
          .mapToObj(arguments::get)
          .toList();
    }
  }

  /** How many facts a predicate is likely to have, fewest first. */
  enum Extent {
    GIVEN,
    /** Its facts are told by the call, or reached by rules from those that are given or told. */
    LOCAL,
    ANY
  }

  final Map<Predicate, SnapshotTable> tables = new LinkedHashMap<>();

  /** The predicates whose rules have been compiled. */
  final Set<Predicate> evaluated = new LinkedHashSet<>();

  int derivedSlots;
  int memoSlots;

  private final Database database;
  private final DependencyGraph rules;
  private final Set<Predicate> given;
  private final Set<Predicate> varying;
  private final Set<Predicate> local;
  private final Map<Predicate, List<Predicate>> recursive = new HashMap<>();
  private final Map<Demand, RowSource> sources = new HashMap<>();
  private final IdentityHashMap<Literal.Aggregate, Subquery> aggregates = new IdentityHashMap<>();

  /**
   * The bodies that are still to be compiled. A worklist keeps long chains of rules off the stack.
   */
  private final Deque<Runnable> pending = new ArrayDeque<>();

  PlanCompiler(Database database, Set<Predicate> given, Set<Predicate> changed) {
    this.database = database;
    this.rules = database.rules();
    this.given = given;
    this.varying = new HashSet<>(given);
    varying.addAll(changed);
    this.local = new HashSet<>(varying);
    for (List<Predicate> stratum : rules.strata()) {
      Set<Predicate> read =
          stratum.stream()
              .flatMap(predicate -> rules.rulesOf(predicate).stream())
              .flatMap(rule -> rule.body().predicates().stream())
              .collect(Collectors.toSet());
      if (Stream.concat(stratum.stream(), read.stream()).anyMatch(varying::contains)) {
        varying.addAll(stratum);
        local.addAll(stratum);
        if (!stratum.stream()
            .flatMap(each -> rules.rulesOf(each).stream())
            .allMatch(this::isAnchored)) {
          stratum.forEach(local::remove);
        }
      }
      if (read.contains(stratum.get(0))) {
        stratum.forEach(predicate -> recursive.put(predicate, stratum));
      }
    }
  }

  Extent extentOf(Predicate predicate) {
    return given.contains(predicate)
        ? Extent.GIVEN
        : local.contains(predicate) ? Extent.LOCAL : Extent.ANY;
  }

  boolean isRecursive(Predicate predicate) {
    return recursive.containsKey(predicate);
  }

  /** Tells whether each variable of a rule's head is joined to a local atom, or to no atom. */
  private boolean isAnchored(Rule rule) {
    List<Literal> body = rule.body().literals().stream().filter(each -> !each.negated()).toList();
    return rule.head().arguments().stream()
        .allMatch(
            term -> {
              if (!(term instanceof Term.Variable variable)) {
                return true;
              }
              List<Literal> naming =
                  body.stream()
                      .filter(
                          each ->
                              each.variables().stream()
                                  .anyMatch(other -> other.name().equals(variable.name())))
                      .toList();
              List<Predicate> joined =
                  GraphAlgorithms.reachable(
                          naming, from -> body.stream().filter(from::sharesVariableWith).toList())
                      .stream()
                      .filter(Literal.Match.class::isInstance)
                      .map(each -> ((Literal.Match) each).atom().predicate())
                      .toList();
              return joined.isEmpty() || joined.stream().anyMatch(local::contains);
            });
  }

  /** Compiles all that the bodies so far have demanded. */
  void finish() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
  }

  private boolean isEvaluated(Predicate predicate) {
    return varying.contains(predicate) && !rules.rulesOf(predicate).isEmpty();
  }

  /** Returns the demand of an atom. It passes on only those known columns that narrow some rule. */
  Demand demand(Predicate predicate, int[] known) {
    boolean takesInputs = isEvaluated(predicate) && !isRecursive(predicate);
    return new Demand(
        predicate,
        Arrays.stream(known)
            .filter(
                column ->
                    takesInputs
                        && rules.rulesOf(predicate).stream()
                            .anyMatch(rule -> narrows(rule, column)))
            .boxed()
            .toList());
  }

  private static boolean narrows(Rule rule, int column) {
    return !(rule.head().arguments().get(column) instanceof Term.Variable variable)
        || rule.body().ownMatches().stream()
            .filter(match -> !match.negated())
            .flatMap(match -> match.variables().stream())
            .anyMatch(other -> other.name().equals(variable.name()));
  }

  RowSource source(Demand demand) {
    if (!isEvaluated(demand.predicate)) {
      return table(demand.predicate);
    }
    if (!sources.containsKey(demand)) {
      List<Predicate> stratum = recursive.get(demand.predicate);
      if (stratum == null) {
        addSubquery(demand);
      } else {
        addStratum(stratum);
      }
    }
    return requireNonNull(sources.get(demand));
  }

  /** Returns a predicate's table. A literal over time brings its atom's too, for explanations. */
  SnapshotTable table(Predicate predicate) {
    Temporal temporal = predicate.temporal();
    if (temporal != null) {
      table(temporal.atom().predicate());
    }
    return tables.computeIfAbsent(
        predicate, p -> new SnapshotTable(p, contentOf(p), tables.size()));
  }

  private SnapshotTable.Content contentOf(Predicate predicate) {
    if (varying.contains(predicate)) {
      return given.contains(predicate) ? SnapshotTable.Content.GIVEN : SnapshotTable.Content.STATED;
    }
    return database.ownerOf(predicate).rules().rulesOf(predicate).isEmpty()
        ? SnapshotTable.Content.FIXED
        : SnapshotTable.Content.DERIVED;
  }

  private Subquery newSubquery(int inputs, int width, Literal.@Nullable Aggregate aggregate) {
    return new Subquery(width, inputs == 0 ? derivedSlots++ : memoSlots++, aggregate);
  }

  private void addSubquery(Demand demand) {
    int inputs = demand.inputs.size();
    Subquery subquery = newSubquery(inputs, demand.predicate.arity() - inputs, null);
    sources.put(demand, subquery);
    evaluated.add(demand.predicate);
    pending.add(
        () -> {
          Atom any = anyFactOf(demand.predicate);
          BodyCompiler stated =
              new BodyCompiler(this, inputs)
                  .receiving(demand.inputsOf(any.arguments()))
                  .startingFrom(table(demand.predicate), any);
          subquery.addStated(
              table(demand.predicate),
              stated.compile(List.of(), demand.outputsOf(any.arguments()), subquery::emit),
              stated.frameSize());
          for (Rule rule : rules.rulesOf(demand.predicate)) {
            List<Term> head = rule.head().arguments();
            BodyCompiler body = new BodyCompiler(this, inputs).receiving(demand.inputsOf(head));
            subquery.add(
                body.compile(rule.body().literals(), demand.outputsOf(head), subquery::emit),
                body.frameSize());
          }
        });
  }

  private Atom anyFactOf(Predicate predicate) {
    return Atom.any(predicate, rules.rulesOf(predicate).get(0).head().span());
  }

  private void addStratum(List<Predicate> predicates) {
    RecursiveStratum stratum = new RecursiveStratum();
    Map<Predicate, RecursiveStratum.Member> members = new LinkedHashMap<>();
    for (Predicate predicate : predicates) {
      RecursiveStratum.Member member = stratum.new Member(predicate.arity(), derivedSlots);
      derivedSlots += RecursiveStratum.SLOTS;
      members.put(predicate, member);
      sources.put(new Demand(predicate, List.of()), member);
    }
    evaluated.addAll(predicates);
    pending.add(
        () ->
            members.forEach(
                (predicate, member) -> {
                  Atom any = anyFactOf(predicate);
                  BodyCompiler stated =
                      new BodyCompiler(this, 0).startingFrom(table(predicate), any);
                  stratum.add(
                      null,
                      stated.compile(List.of(), any.arguments(), member::emit),
                      stated.frameSize());
                  rules.rulesOf(predicate).forEach(rule -> addRule(rule, stratum, members));
                }));
  }

  /** Adds a body for each atom of a rule that reads its own stratum, or else a base case. */
  private void addRule(
      Rule rule, RecursiveStratum stratum, Map<Predicate, RecursiveStratum.Member> members) {
    RecursiveStratum.Member head = requireNonNull(members.get(rule.head().predicate()));
    List<Term> results = rule.head().arguments();
    if (rule.body().predicates().stream().noneMatch(members::containsKey)) {
      BodyCompiler body = new BodyCompiler(this, 0);
      stratum.add(
          null, body.compile(rule.body().literals(), results, head::emit), body.frameSize());
    }
    for (Literal.Match match : rule.body().ownMatches()) {
      RecursiveStratum.Member start = members.get(match.atom().predicate());
      if (start != null) {
        List<Literal> rest = new ArrayList<>(rule.body().literals());
        rest.remove(match);
        BodyCompiler body = new BodyCompiler(this, 0).startingFrom(start.delta(), match.atom());
        stratum.add(start, body.compile(rest, results, head::emit), body.frameSize());
      }
    }
  }

  /** Returns what gives the value of each group of an aggregate. */
  Subquery groupsOf(Literal.Aggregate aggregate) {
    return aggregates.computeIfAbsent(
        aggregate,
        key -> {
          Subquery groups = newSubquery(aggregate.inputs().size(), 1, aggregate);
          pending.add(() -> addWays(aggregate, groups));
          return groups;
        });
  }

  /** Every variable is a result, so the join finds each way to match exactly once. */
  private void addWays(Literal.Aggregate aggregate, Subquery groups) {
    Function<String, Term> variable = name -> new Term.Variable(name, false, aggregate.span());
    List<Term> inputs =
        IntStream.range(0, aggregate.inputs().size())
            .mapToObj(i -> variable.apply("input " + i))
            .toList();
    Goal ways = aggregate.withInputs(inputs).ways();
    List<Term> results = new ArrayList<>(List.of(variable.apply(Literal.Aggregate.VALUE)));
    results.addAll(ways.variables());
    BodyCompiler body = new BodyCompiler(this, inputs.size()).receiving(inputs);
    CallStep join =
        body.compile(
            ways.literals(),
            results,
            operands ->
                (frame, call) -> {
                  requireNonNull(call.accumulator).add(operands[0].in(frame));
                  return true;
                });
    groups.add(join, body.frameSize());
  }
}
