package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.check.DependencyGraph;
import coda.context.check.FloatColumns;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.support.text.ResourceGuard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A deductive database: rules, the facts stated under them, and all that follows.
 *
 * <pre>{@code
 * Database database = new Database(rules, Database.DEFAULT_MAX_DERIVED);
 * database.tell(fact);
 * database.prepare(goal, List.of("X")).answers(List.of());
 * }</pre>
 *
 * <p>A fact is <em>stated</em> (extensional) if it was told, and <em>derived</em> (intensional) if
 * a rule gives it. One predicate may have both kinds.
 *
 * <p>Derived relations are materialised views, maintained lazily. A change only marks them stale.
 * The next goal that needs them pays in proportion to what has changed.
 */
public final class Database implements AutoCloseable {
  public static final long DEFAULT_MAX_DERIVED = 20_000_000;

  private final ConstantTable constants;
  final EvaluationBudget budget;
  private final DependencyGraph rules;
  private final FloatColumns floats;
  private final IdentityHashMap<Rule, Rule> originals = new IdentityHashMap<>();
  private final Map<Predicate, Database> imports;
  private final Map<Predicate, Relation> stated;
  private final Map<Predicate, Relation> derived = new HashMap<>();
  private final Set<Stratum> strata = new LinkedHashSet<>();

  /** The strata beneath the imports that the standing goals have been found not to need whole. */
  private final Set<Stratum> avoided = new HashSet<>();

  private final Set<PreparedGoal> standing = Collections.newSetFromMap(new WeakHashMap<>());
  @Nullable Transaction journal;

  private @Nullable Consumer<Fact> observer;

  /**
   * Makes a database with no facts. Nothing is evaluated yet.
   *
   * @param rules must be safe and stratified
   * @param maxDerived how many derived facts it may hold; a goal that needs more throws {@link
   *     DiagnosticException}
   */
  public Database(List<Rule> rules, long maxDerived) {
    this(
        rules,
        new FloatColumns(),
        new ConstantTable(),
        new EvaluationBudget(maxDerived),
        Map.of(),
        new HashMap<>());
  }

  private Database(
      List<Rule> program,
      FloatColumns floats,
      ConstantTable constants,
      EvaluationBudget budget,
      Map<Predicate, Database> imports,
      Map<Predicate, Relation> stated) {
    this.stated = stated;
    this.constants = constants;
    this.budget = budget;
    this.floats = floats;
    List<Rule> marked = floats.infer(program);
    for (int i = 0; i < marked.size(); i++) {
      originals.put(marked.get(i), program.get(i));
    }
    this.rules = new DependencyGraph(marked);
    this.imports = imports;
    DependencyGraph factored = new DependencyGraph(BodyFactoring.factor(marked));
    factored.strata().forEach(predicates -> addStratum(predicates, factored));
  }

  /**
   * Returns a layer: a database with rules and facts of its own, which also reads some predicates
   * of others. An app's database is a layer over its host's. It copies no relation, and shares this
   * database's limit. Close it after use.
   *
   * @param imported for each such predicate, where to read it: this database or another layer on it
   */
  public Database layer(List<Rule> program, Map<Predicate, Database> imported) {
    return layer(program, imported, new FloatColumns());
  }

  /** Returns a {@linkplain #layer(List, Map) layer} whose columns have declared types. */
  public Database layer(
      List<Rule> program, Map<Predicate, Database> imported, FloatColumns declared) {
    return layer(program, imported, declared, budget);
  }

  /** Returns a {@linkplain #layer(List, Map) layer} with a limit of its own on what it derives. */
  public Database layer(
      List<Rule> program,
      Map<Predicate, Database> imported,
      FloatColumns declared,
      long maxDerived) {
    return layer(program, imported, declared, new EvaluationBudget(maxDerived));
  }

  private Database layer(
      List<Rule> program,
      Map<Predicate, Database> imported,
      FloatColumns declared,
      EvaluationBudget limit) {
    Map<Predicate, Database> owners = new HashMap<>();
    imported.forEach(
        (predicate, from) -> {
          owners.put(predicate, from.ownerOf(predicate));
          declared.inherit(predicate, from.floats);
        });
    return new Database(program, declared, constants, limit, owners, new HashMap<>());
  }

  /**
   * Returns a database that has this one's facts, and some rules. This one must have no rules, and
   * must not be used afterwards.
   */
  public Database withRules(List<Rule> program) {
    return new Database(program, floats, constants, budget, imports, stated);
  }

  private void addStratum(List<Predicate> predicates, DependencyGraph program) {
    ResourceGuard.checkHeap(program.rulesOf(predicates.get(0)).get(0).head().span());
    // The facts of a hidden rule are not the user's, so they do not count with the others.
    boolean isHidden = predicates.stream().allMatch(BodyFactoring::isPart);
    Stratum stratum = new Stratum(isHidden ? budget.separate() : budget);
    strata.add(stratum);
    for (Predicate predicate : predicates) {
      Relation relation = constants.register(new Relation(predicate.arity(), constants));
      relation.producer = stratum;
      derived.put(predicate, relation);
      stratum.outputs.put(predicate, relation);
    }
    for (Predicate predicate : predicates) {
      List<Rule> own = program.rulesOf(predicate);
      Relation facts = statedRelation(predicate);
      stratum.addRule(
          copyRule(own.get(0)), p -> p.equals(predicate) ? relation(p) : facts, constants);
      own.forEach(rule -> stratum.addRule(rule, this::relation, constants));
    }
  }

  /**
   * Returns {@code p(X) :- stated p(X)}. A predicate with rules keeps its stated facts in a
   * relation of their own, and this rule copies them in.
   */
  private static Rule copyRule(Rule anyRule) {
    Atom head = Atom.any(anyRule.head().predicate(), anyRule.head().span());
    return new Rule(
        head,
        Goal.of(new Atom("stated " + head.predicate().name(), head.arguments(), head.span())));
  }

  private Relation relation(Predicate predicate) {
    Database owner = ownerOf(predicate);
    Relation relation = owner.derived.get(predicate);
    return relation != null ? relation : owner.statedRelation(predicate);
  }

  private Relation statedRelation(Predicate predicate) {
    return stated.computeIfAbsent(
        predicate, p -> constants.register(new Relation(p.arity(), constants)));
  }

  /** Returns the database that holds a predicate's facts and rules: this one, or one beneath. */
  public Database ownerOf(Predicate predicate) {
    return imports.getOrDefault(predicate, this);
  }

  Set<Stratum> strata() {
    return strata;
  }

  public long maxDerived() {
    return budget.maxDerived;
  }

  /**
   * Brings the imported relations up to date, but for large ones that the {@linkplain
   * #prepareStanding standing} goals can all derive on demand.
   *
   * @throws DiagnosticException on overflow, or at a limit
   */
  public void refreshImports() {
    Consumer<Stratum> attempt = Deferral.attempting(this::avoids);
    for (Predicate predicate : imports.keySet()) {
      try {
        Stratum.refresh(relation(predicate), attempt);
      } catch (Deferral.Deferred e) {
        // Each goal derives the part that it needs.
      }
    }
  }

  private boolean avoids(Stratum stratum) {
    if (!avoided.contains(stratum)) {
      List<MagicSets> rewritings =
          standing.stream().map(goal -> goal.source.rewritingWithout(stratum)).toList();
      if (rewritings.stream().anyMatch(MagicSets::changesAnything)
          && rewritings.stream().noneMatch(each -> each.unavoided.contains(stratum))) {
        avoided.add(stratum);
      }
    }
    return avoided.contains(stratum);
  }

  /** Returns which columns hold floats. Add to it only before there are rules. */
  public FloatColumns floats() {
    return floats;
  }

  /** Returns the rules, with their arithmetic on floats {@linkplain FloatColumns#marked marked}. */
  public DependencyGraph rules() {
    return rules;
  }

  /** Returns one of the {@link #rules} as it was given, which is how explanations cite it. */
  public Rule asWritten(Rule rule) {
    return requireNonNull(originals.get(rule));
  }

  /** States a fact, and tells whether that changed anything. */
  public boolean tell(Fact fact) {
    return journaled(fact, statedRelation(fact.predicate()).add(constants.idsOf(fact.values())));
  }

  /** Withdraws a stated fact, and tells whether it was there. What the rules derive stays. */
  public boolean retract(Fact fact) {
    return journaled(fact, statedRelation(fact.predicate()).remove(constants.idsOf(fact.values())));
  }

  private boolean journaled(Fact fact, boolean changed) {
    if (changed && journal != null) {
      journal.toggle(fact);
    }
    if (changed && observer != null) {
      observer.accept(fact);
    }
    return changed;
  }

  /**
   * Has an observer told of each fact that is told or retracted from now on, also in a rollback. It
   * must not use the database.
   */
  public void observe(Consumer<Fact> toggled) {
    observer = toggled;
  }

  /**
   * Returns a transaction that records every later change to this database, whoever makes it.
   * Recording ends when it is rolled back, or when the next journal begins.
   */
  public Transaction beginJournal() {
    journal = new Transaction(this);
    return journal;
  }

  /** Returns the predicates that have had a stated fact, and are not hidden. */
  public Set<Predicate> statedPredicates() {
    return stated.entrySet().stream()
        .filter(entry -> entry.getValue().version > 0 && !entry.getKey().isHidden())
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  /** Returns a number that grows whenever a fact is told or retracted here. */
  public long version() {
    return stated.values().stream().mapToLong(relation -> relation.version).sum();
  }

  public boolean hasStatedFacts(Predicate predicate) {
    return statedRelation(predicate).size() > 0;
  }

  /** Tells whether a fact is stated. One that is only derived is not. */
  public boolean isStated(Fact fact) {
    return statedRelation(fact.predicate()).find(constants.idsOf(fact.values())) != RowSet.NONE;
  }

  /** Tells whether goals derive a predicate on demand, so that {@link #precedes} would be dear. */
  public boolean isDeferred(Predicate predicate) {
    Stratum producer = relation(predicate).producer;
    return producer != null && producer.deferral.wasGivenUp();
  }

  /**
   * Tells whether a well-founded proof of a fact may use a premise. It may if the premise is of
   * another stratum, or was derived earlier. Both facts must hold.
   */
  public boolean precedes(Fact premise, Fact conclusion) {
    Relation a = relation(premise.predicate());
    Relation b = relation(conclusion.predicate());
    Stratum.refresh(b);
    if (a.producer != b.producer) {
      return true;
    }
    Stratum.refresh(a);
    return a.rank(a.find(constants.idsOf(premise.values())))
        < b.rank(b.find(constants.idsOf(conclusion.values())));
  }

  /** Returns the stated facts, sorted, without those of hidden predicates. */
  public List<Fact> statedFacts() {
    List<Fact> facts = new ArrayList<>();
    stated.keySet().stream()
        .filter(predicate -> !predicate.isHidden())
        .sorted()
        .forEach(predicate -> facts.addAll(statedFacts(predicate)));
    return facts;
  }

  /** Returns the stated facts of a predicate, sorted. */
  public List<Fact> statedFacts(Predicate predicate) {
    return statedFacts(predicate, Collections.nCopies(predicate.arity(), null)).stream()
        .sorted()
        .toList();
  }

  /**
   * Returns the stated facts that match a pattern, in no order.
   *
   * @param values a constant for each column, or null where any will do
   */
  public List<Fact> statedFacts(Predicate predicate, List<? extends @Nullable Constant> values) {
    Relation relation = statedRelation(predicate);
    int[] columns = IntStream.range(0, values.size()).filter(i -> values.get(i) != null).toArray();
    int[] key =
        Arrays.stream(columns).map(i -> constants.idOf(requireNonNull(values.get(i)))).toArray();
    HashIndex index = relation.indexOn(columns);
    index.update();
    List<Fact> facts = new ArrayList<>();
    for (int row = index.first(key); row != RowSet.NONE; row = index.next(row)) {
      int[] tuple = relation.tuple(row);
      if (IntStream.range(0, key.length).allMatch(i -> tuple[columns[i]] == key[i])) {
        facts.add(new Fact(predicate, constants.constantsOf(tuple)));
      }
    }
    return facts;
  }

  /**
   * Prepares a goal for repeated evaluation. Nothing is evaluated yet.
   *
   * @param goal must be safe
   * @param variables the columns of an answer; the goal must bind each
   */
  public PreparedGoal prepare(Goal goal, List<String> variables) {
    return new PreparedGoal(
        new JoinPlanner.Scope(this::relation, constants, budget),
        floats.marked(goal),
        variables,
        strata);
  }

  /** Prepares a goal that the code of this layer may ask at any time. */
  public PreparedGoal prepareStanding(Goal goal, List<String> variables) {
    PreparedGoal prepared = prepare(goal, variables);
    standing.add(prepared);
    avoided.clear();
    return prepared;
  }

  /**
   * Prepares a goal as a materialised view, which is maintained as long as this database lasts.
   * Asking it again costs in proportion to what has changed. The goal must have no splices.
   */
  public PreparedGoal watch(Goal goal, List<String> variables) {
    Atom head =
        new Atom(
            "watched goal",
            variables.stream()
                .<Term>map(name -> new Term.Variable(name, false, goal.span()))
                .toList(),
            goal.span());
    Map<Predicate, Database> read = new HashMap<>();
    goal.predicates().forEach(predicate -> read.put(predicate, this));
    return layer(List.of(new Rule(head, goal)), read).prepare(Goal.of(head), variables);
  }

  /**
   * Does some work and returns its result. Meanwhile, long evaluations call {@code poll} now and
   * then, which may throw to stop them.
   */
  public <T> T polling(Runnable poll, Supplier<T> work) {
    Runnable outer = budget.poll;
    budget.poll = poll;
    try {
      return work.get();
    } finally {
      budget.poll = outer;
    }
  }

  /**
   * Frees the constants that are no longer in use, here or in any layer. It is cheap to call often,
   * but no evaluation may be under way.
   */
  public void sweep() {
    constants.sweep();
  }

  /** Stops maintaining this layer. Its derived facts no longer count against the limit. */
  @Override
  public void close() {
    strata.forEach(Stratum::close);
    strata.clear();
  }

  /** Returns a goal with its arithmetic on floats marked, as this database would run it. */
  public Goal marked(Goal goal) {
    return floats.marked(goal);
  }

  /** Returns a feed of the changes to all the facts of a predicate, or to its stated ones alone. */
  public ChangeFeed feed(Predicate predicate, boolean statedOnly) {
    return new ChangeFeed(
        predicate, statedOnly ? statedRelation(predicate) : relation(predicate), constants);
  }
}
