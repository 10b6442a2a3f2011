package coda.analysis.contexts;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.Prover;
import coda.context.explain.Refuter;
import coda.context.explain.Summary;
import coda.context.support.Prose;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions in contexts. Where a context is exact beneath a question, the answer comes from
 * the same engine and rules that the app will run on; elsewhere from {@link BoundRules}.
 */
public final class Oracle implements AutoCloseable {
  private final Contexts contexts;
  private final Database exact;
  private final BoundRules boundRules = new BoundRules();
  private final Database bounds;
  private final Deque<Database> layers = new ArrayDeque<>();
  private final Map<String, Question> conjuncts = new HashMap<>();
  private Context present;

  /** Takes the app's database, which holds the initial facts, and closes it in the end. */
  public Oracle(Contexts contexts, Database linked) {
    this.contexts = contexts;
    this.exact = linked;
    this.present = contexts.initial();
    layers.push(linked);
    BitSet unknown = BitSet.valueOf(new long[] {1});
    boundRules.allow(BoundRules.SOME_VALUE, unknown);
    for (Change change : contexts.computedChanges()) {
      boundRules.allow(change.cell().predicate(), new BitSet());
      if (change.tell()) {
        boundRules.allow(change.cell().predicate(), change.cell().unknown());
      }
    }
    this.bounds = layer(boundRules.rewrite(linked.rules()), null);
    for (Bound bound : Bound.values()) {
      bounds.tell(new Fact(bound.of(BoundRules.SOME_VALUE, unknown), List.of()));
    }
    IntStream.range(0, contexts.initialCells()).forEach(cell -> set(cell, Contexts.Status.PRESENT));
  }

  /**
   * Makes a database whose rules read the exact predicates, and the bounds where they already are.
   */
  private Database layer(List<Rule> rules, @Nullable Database earlier) {
    Map<Predicate, Database> imports = new HashMap<>();
    for (Rule rule : rules) {
      rule.body().predicates().forEach(p -> imports.put(p, Bound.isBound(p) ? earlier : exact));
    }
    imports.values().removeIf(Objects::isNull);
    rules.forEach(rule -> imports.remove(rule.head().predicate()));
    layers.push(exact.layer(rules, imports));
    return layers.element();
  }

  public Question question(Goal goal) {
    return new Question(goal, exact.rules().beneath(goal.predicates()));
  }

  public Truth ask(Question question, Context context) {
    moveTo(context);
    if (isExact(question, context)) {
      if (question.exact == null) {
        question.exact = exact.prepare(question.goal, List.of());
      }
      return question.exact.holds() ? Truth.TRUE : Truth.FALSE;
    }
    if (question.lower == null) {
      prepareBounds(question);
    }
    if (requireNonNull(question.lower).holds()) {
      return Truth.TRUE;
    }
    return requireNonNull(question.upper).holds() ? Truth.UNKNOWN : Truth.FALSE;
  }

  /** Returns the independent parts of a question. Parts that mean the same are one question. */
  public List<Question.Part> parts(Question question) {
    if (question.parts == null) {
      question.parts =
          Conjuncts.of(question.goal).stream()
              .map(
                  c ->
                      new Question.Part(
                          conjuncts.computeIfAbsent(c.key(), key -> question(c.goal())),
                          c.negated()))
              .toList();
    }
    return question.parts;
  }

  private boolean isExact(Question question, Context context) {
    return !question.hasComputedSplice && inexactBeneath(question, context).findAny().isEmpty();
  }

  private IntStream inexactBeneath(Question question, Context context) {
    return contexts.inexactCells(context).stream()
        .filter(cell -> question.beneath.contains(contexts.cell(cell).predicate()));
  }

  private void prepareBounds(Question question) {
    Span span = question.goal.span();
    UnaryOperator<Term> name =
        t -> t instanceof Term.Splice s ? new Term.Variable("$" + s.index(), false, span) : t;
    List<Literal> body = new ArrayList<>(question.goal.map(name).literals());
    question.splices().stream()
        .map(name)
        .distinct()
        .forEach(
            value ->
                body.add(
                    new Literal.Match(
                        new Atom(BoundRules.SOME_VALUE, List.of(value), span), false)));
    Atom head = new Atom("goal " + layers.size(), List.of(), span);
    Database database =
        layer(
            boundRules.rewriteStratum(
                List.of(head.predicate()), List.of(new Rule(head, new Goal(body, span)))),
            bounds);
    question.lower =
        database.prepare(Goal.of(BoundRules.project(head, Bound.LOWER, new BitSet())), List.of());
    question.upper =
        database.prepare(Goal.of(BoundRules.project(head, Bound.UPPER, new BitSet())), List.of());
  }

  private void moveTo(Context context) {
    if (context != present) {
      context.difference(present).stream()
          .forEach(cell -> set(cell, contexts.status(context, cell)));
      present = context;
    }
  }

  private void set(int number, Contexts.Status status) {
    Cell cell = contexts.cell(number);
    if (cell.isGround()) {
      set(exact, cell.predicate(), cell, status == Contexts.Status.PRESENT);
    }
    if (boundRules.isInexact(cell.predicate())) {
      set(
          bounds,
          Bound.LOWER.of(cell.predicate(), cell.unknown()),
          cell,
          status == Contexts.Status.PRESENT);
      set(
          bounds,
          Bound.UPPER.of(cell.predicate(), cell.unknown()),
          cell,
          status != Contexts.Status.ABSENT);
    }
  }

  private static void set(Database database, Predicate predicate, Cell cell, boolean holds) {
    Fact fact = new Fact(predicate, cell.constants());
    if (holds) {
      database.tell(fact);
    } else {
      database.retract(fact);
    }
  }

  /** Says in one line why a question holds, or does not, or cannot be decided. */
  public String explain(Question question, Context context) {
    Truth truth = ask(question, context);
    if (isExact(question, context)) {
      return truth == Truth.TRUE
          ? Summary.of(Prover.prove(exact, question.goal))
          : Summary.of(Refuter.refute(exact, question.goal));
    }
    Set<String> causes = new LinkedHashSet<>();
    question.splices().forEach(splice -> causes.add(splice.toString()));
    inexactBeneath(question, context)
        .limit(3)
        .forEach(cell -> causes.add(contexts.describe(context, cell)));
    String what = Prose.list(List.copyOf(causes), "and");
    return switch (truth) {
      case TRUE -> "holds, whatever is computed for " + what;
      case FALSE -> "does not hold, whatever is computed for " + what;
      case UNKNOWN -> "may hold or not, as it depends on what is computed: " + what;
    };
  }

  @Override
  public void close() {
    layers.forEach(Database::close);
  }
}
