package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.support.text.ResourceGuard;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A set of mutually recursive predicates and their rules. Its least fixpoint is computed by
 * semi-naive evaluation; see "An Amateur's Introduction to Recursive Query Processing Strategies".
 *
 * <p>A stratum is evaluated when a goal first needs it. From then on it records the changes to its
 * inputs, and {@link DeleteRederive} applies them when it is next needed. After a large change it
 * is evaluated afresh instead.
 */
final class Stratum {
  final Map<Predicate, Relation> outputs = new LinkedHashMap<>();
  final Map<Predicate, StratumInput> inputs = new LinkedHashMap<>();
  final List<CompiledRule> rules = new ArrayList<>();
  private final List<AggregateView> views = new ArrayList<>(0);
  final EvaluationBudget budget;
  final Deferral deferral = new Deferral(this);

  /** How often it has been brought up to date. */
  long updates;

  private boolean recursive;
  int lastRank;
  private @Nullable FreshEvaluation evaluation;
  private @Nullable NonRecursiveUpdate nonRecursiveUpdate;

  /** Whether the outputs follow from the inputs as they were before their recorded changes. */
  private boolean maintained;

  /**
   * Whether an input may have changed, directly or through other strata. All readers of a stale
   * stratum are stale.
   */
  private boolean stale = true;

  /** Facts are packed only by a fresh evaluation, and that of an input forces one here. */
  private boolean mayMeetPackedRows;

  /** The rule that last derived a fact, which takes the blame if memory runs out. */
  private @Nullable Rule lastFiredRule;

  Stratum(EvaluationBudget budget) {
    this.budget = budget;
  }

  /** Adds a rule for one of the outputs. */
  void addRule(Rule rule, Function<Predicate, Relation> relations, ConstantTable constants) {
    for (Predicate predicate : rule.body().predicates()) {
      if (outputs.containsKey(predicate)) {
        recursive = true;
      } else if (!inputs.containsKey(predicate)) {
        StratumInput input = new StratumInput(this, relations.apply(predicate));
        input.relation.readers.add(input);
        inputs.put(predicate, input);
      }
    }
    JoinPlanner.Scope scope =
        new JoinPlanner.Scope(relations, constants, budget).withViewsFor(rule.body());
    views.addAll(scope.views().values());
    CompiledRule compiled = new CompiledRule(rule, this, scope);
    rules.add(compiled);
    compiled.head.definingRules.add(compiled);
    compiled.premises.stream()
        .filter(premise -> premise.input() == null)
        .map(CompiledRule.Premise::relation)
        .distinct()
        .forEach(output -> output.recursiveReaders.add(compiled));
  }

  boolean isRecursive() {
    return recursive;
  }

  boolean isMaintained() {
    return maintained;
  }

  void markStale() {
    if (stale) {
      return;
    }
    Deque<Stratum> pending = new ArrayDeque<>();
    pending.push(this);
    while (!pending.isEmpty()) {
      Stratum stratum = pending.pop();
      if (!stratum.stale) {
        stratum.stale = true;
        for (Relation output : stratum.outputs.values()) {
          output.readers.forEach(reader -> pending.push(reader.stratum));
        }
      }
    }
  }

  /** Gives up maintenance: the next goal that needs this stratum evaluates it afresh. */
  void invalidate() {
    maintained = false;
    markStale();
  }

  /** Brings a relation up to date, with all its facts as rows. */
  static void refresh(Relation relation) {
    refresh(relation, Stratum::update);
  }

  /** Does the same, with an action that must {@link #update} each stratum or throw. */
  static void refresh(Relation relation, Consumer<Stratum> update) {
    refreshPacked(relation, update);
    if (relation.isPacked()) {
      Stratum producer = requireNonNull(relation.producer);
      try {
        relation.unpack(producer.budget);
      } catch (OutOfMemoryError e) {
        throw producer.outOfMemory();
      }
    }
  }

  /** Brings a relation up to date, and first the stale strata beneath it. They may stay packed. */
  static void refreshPacked(Relation relation, Consumer<Stratum> update) {
    if (relation.producer == null || !relation.producer.stale) {
      return;
    }
    Deque<Stratum> pending = new ArrayDeque<>();
    pending.push(relation.producer);
    while (!pending.isEmpty()) {
      Stratum stratum = pending.element();
      int sizeBefore = pending.size();
      for (StratumInput input : stratum.inputs.values()) {
        if (input.relation.producer != null && input.relation.producer.stale) {
          pending.push(input.relation.producer);
        }
      }
      if (pending.size() == sizeBefore && pending.pop().stale) {
        update.accept(stratum);
      }
    }
  }

  /** Brings the outputs up to date with the inputs. */
  void update() {
    updates++;
    if (maintained && !anyInputChanged()) {
      stale = false;
      return;
    }
    boolean incremental = maintained && lastRank < Integer.MAX_VALUE / 2;
    maintained = false;
    budget.begin();
    try {
      for (AggregateView view : views) {
        incremental &= view.catchUp();
      }
      if (!incremental || !applyChanges()) {
        evaluate();
      }
      maintained = true;
      stale = false;
    } catch (OutOfMemoryError e) {
      clear();
      throw outOfMemory();
    } finally {
      inputs.values().forEach(StratumInput::forgetChanges);
      outputs.values().forEach(Relation::resetDuplicateFilter);
      if (stale) {
        clear();
      }
    }
  }

  private DiagnosticException outOfMemory() {
    Rule rule = lastFiredRule == null ? rules.get(0).source : lastFiredRule;
    return EvaluationBudget.exceeded(rule, "the memory that Java has for derived facts");
  }

  void unpackInputs() {
    for (StratumInput input : inputs.values()) {
      input.relation.unpack(budget);
    }
  }

  /** Returns false, with the outputs half done, if they should be evaluated afresh. */
  private boolean applyChanges() {
    if (mayMeetPackedRows) {
      unpackInputs();
      outputs.values().forEach(output -> output.unpack(budget));
      mayMeetPackedRows = false;
    }
    if (recursive) {
      return new DeleteRederive(this).run();
    }
    if (nonRecursiveUpdate == null) {
      nonRecursiveUpdate = new NonRecursiveUpdate(this);
    }
    return nonRecursiveUpdate.run();
  }

  private boolean anyInputChanged() {
    for (StratumInput input : inputs.values()) {
      if (input.added.size() + input.removed.size() > 0) {
        return true;
      }
    }
    return false;
  }

  private void evaluate() {
    ResourceGuard.checkHeap(rules.get(0).source.head().span());
    clear();
    mayMeetPackedRows = true;
    evaluation = new FreshEvaluation(this);
    try {
      evaluation.run();
    } finally {
      evaluation = null;
    }
  }

  void clear() {
    lastRank = 0;
    for (Relation output : outputs.values()) {
      budget.release(output.count());
      output.clear();
    }
  }

  /** Stops reading the inputs, and drops the outputs. */
  void close() {
    inputs.values().forEach(input -> input.relation.readers.remove(input));
    views.forEach(AggregateView::close);
    clear();
  }

  Map<Relation, Integer> sizes() {
    Map<Relation, Integer> sizes = new LinkedHashMap<>();
    outputs.values().forEach(output -> sizes.put(output, output.size()));
    return sizes;
  }

  /**
   * Semi-naive evaluation. The delta of a relation is its rows past the known ones. Each delta is
   * joined once into each rule that reads it, until all are empty.
   *
   * @param known for each output, how many of its rows have been joined already
   */
  void runToFixpoint(Map<Relation, Integer> known) {
    if (!recursive) {
      return;
    }
    Deque<Relation> pending = new ArrayDeque<>(known.keySet());
    Set<Relation> enqueued = new HashSet<>(pending);
    while (!pending.isEmpty()) {
      Relation output = pending.remove();
      enqueued.remove(output);
      int to = output.size();
      int from = requireNonNull(known.put(output, to));
      for (CompiledRule rule : output.recursiveReaders) {
        int before = rule.head.size();
        rule.deriveFrom(output, from, to);
        if (rule.head.size() > before && enqueued.add(rule.head)) {
          pending.add(rule.head);
        }
      }
    }
  }

  /** Adds a fact that a rule has derived. */
  void addDerived(Relation output, int[] tuple, Rule rule) {
    boolean isNew = output.add(tuple);
    if (isNew) {
      lastFiredRule = rule;
      if (recursive) {
        output.rankLastRow(++lastRank);
      }
      budget.countDerived(rule);
    }
    if (evaluation != null) {
      evaluation.countDerivation(isNew);
    }
  }
}
