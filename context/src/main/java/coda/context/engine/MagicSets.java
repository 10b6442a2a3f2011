package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Demand transformation by magic sets; see "On the Power of Magic". It rewrites the rules beneath
 * one goal, so that they derive only the facts which that goal can use. For {@code reach(a, Y)} and
 * {@code reach(X, Z) :- edge(X, Y), reach(Y, Z)}, with {@link LinearFactoring}, it gives:
 *
 * <pre>
 * demand(a).
 * context(S, S) :- demand(S).
 * context(S, Y) :- context(S, X), edge(X, Y).
 * answer(S, Y)  :- context(S, X), edge(X, Y).
 * </pre>
 *
 * <p>Only the deferred strata are rewritten, with those between them and the goal. The others are
 * read whole. Each call into a stratum gets a copy of its own. The demand of a call under a
 * negation or an aggregate comes only from literals that cannot depend on its answers, so the
 * result is stratified.
 */
final class MagicSets {
  /** Copies can multiply with each level of rules. Past this many, nothing is avoided. */
  private static final int MAX_COPIES = 300;

  /** A relation of more rows would demand so much that it leads only as a last resort. */
  static final long FEW_ROWS = 100;

  final List<Rule> rules = new ArrayList<>();

  /** The relations that are read whole, by their names in {@link #rules} and {@link #goal}. */
  final Map<Predicate, Relation> reads = new LinkedHashMap<>();

  /** The strata that are still derived in full, as some call binds none of their columns. */
  final Set<Stratum> unavoided = new HashSet<>();

  /** The relations that were taken to be small, so that all their rows make a demand. */
  final List<Relation> leads = new ArrayList<>();

  /** Has a row for each list of the goal's inputs that is to be answered. */
  final Predicate inputs;

  final Goal goal;

  private final Set<Stratum> affected;
  private final long maxLeadRows;
  private final Map<Relation, Predicate> names = new HashMap<>();
  private int predicates;
  private int copies;

  /**
   * Rewrites a goal and its rules.
   *
   * @param maxLeadRows an atom with no bound column passes bindings on if it has no more rows
   */
  MagicSets(
      Goal written,
      int inputCount,
      Function<Predicate, Relation> relations,
      Collection<Stratum> deferred,
      long maxLeadRows) {
    this.affected = GraphAlgorithms.reachable(deferred, MagicSets::readersOf);
    this.maxLeadRows = maxLeadRows;
    this.inputs = fresh("inputs", inputCount);
    List<Term> variables = variables("input ", inputCount, written.span());
    Map<Term, Term> splices = new HashMap<>();
    Goal open =
        written.map(
            leaf -> {
              if (!(leaf instanceof Term.Splice splice)) {
                return leaf;
              }
              Term variable = new Term.Variable("input " + splice.index(), false, splice.span());
              splices.put(variable, splice);
              return variable;
            });
    SidewaysBindings given = new SidewaysBindings();
    given.add(new Atom(inputs, variables, written.span()), columns(inputCount));
    this.goal =
        new Body(relations, null, given)
            .rewrite(open)
            .map(leaf -> splices.getOrDefault(leaf, leaf));
  }

  /** Tells whether the goal depends on a deferred stratum at all. */
  boolean changesAnything() {
    return copies > 0;
  }

  private static List<Stratum> readersOf(Stratum stratum) {
    List<Stratum> readers = new ArrayList<>();
    stratum.outputs.values().forEach(each -> each.readers.forEach(r -> readers.add(r.stratum)));
    return readers;
  }

  /** Returns the atom to ask in the place of one that is outside the caller's stratum. */
  private Atom call(Atom atom, Relation relation, SidewaysBindings before) {
    Stratum stratum = relation.producer;
    if (stratum != null && affected.contains(stratum)) {
      if (++copies <= MAX_COPIES) {
        return new Copy(stratum, before).enter(atom, relation, before);
      }
      unavoided.addAll(affected);
    }
    Predicate name = names.computeIfAbsent(relation, r -> fresh("whole", r.arity));
    reads.put(name, relation);
    return renamed(atom, name);
  }

  /** A relation, and the columns that a call binds. */
  private record Adornment(Relation relation, List<Integer> bound) {}

  /** The predicates that stand for an adorned relation. */
  private record Adorned(Predicate demand, Predicate answer) {}

  /** The rules of a stratum, rewritten for one call into it. */
  private final class Copy {
    final Stratum stratum;

    /** Whether its demands may depend on its answers. */
    private final boolean cyclic;

    private final Map<Adornment, Adorned> adorned = new HashMap<>();

    /** If set, each recursive call is answered as the first call is, and demands nothing. */
    private boolean answersOnce;

    Copy(Stratum stratum, SidewaysBindings before) {
      this.stratum = stratum;
      this.cyclic = before.cyclic || stratum.isRecursive();
    }

    Atom enter(Atom atom, Relation relation, SidewaysBindings before) {
      List<Integer> bound = before.boundColumns(atom);
      answersOnce = bound.isEmpty();
      if (!stratum.isRecursive() || bound.isEmpty()) {
        return demand(atom, new Adornment(relation, bound), before);
      }
      List<List<Integer>> choices = choicesOfColumns(atom, before);
      for (List<Integer> choice : choices) {
        List<LinearFactoring.Shape> shapes =
            stratum.outputs.size() == 1
                ? LinearFactoring.shapesOf(rulesOf(relation), choice)
                : null;
        if (shapes != null) {
          return factor(atom, new Adornment(relation, choice), shapes, before);
        }
      }
      return demand(atom, new Adornment(relation, choices.get(0)), before);
    }

    /**
     * Returns the sets of columns by which a recursion may be entered, best first. A call that
     * binds every column only tests. One search from its other columns then serves all the values
     * of a column that has many.
     */
    private List<List<Integer>> choicesOfColumns(Atom atom, SidewaysBindings before) {
      List<Integer> bound = before.boundColumns(atom);
      if (bound.size() < Math.max(2, atom.arguments().size())) {
        return List.of(bound);
      }
      List<Integer> few = before.fewColumns(atom);
      List<Integer> variable =
          bound.stream().filter(c -> !(atom.arguments().get(c) instanceof Term.Value)).toList();
      List<Integer> many = bound.stream().filter(c -> !few.contains(c)).toList();
      List<Integer> freeable = !many.isEmpty() ? many : !variable.isEmpty() ? variable : bound;
      List<List<Integer>> choices = new ArrayList<>();
      for (int column : freeable) {
        choices.add(0, bound.stream().filter(other -> other != column).toList());
      }
      if (many.isEmpty()) {
        choices.add(bound);
      }
      return choices;
    }

    Atom recursiveCall(Atom atom, Relation relation, SidewaysBindings before) {
      if (!answersOnce) {
        return demand(atom, new Adornment(relation, before.boundColumns(atom)), before);
      }
      return adorned.entrySet().stream()
          .filter(entry -> entry.getKey().relation == relation)
          .map(entry -> renamed(atom, entry.getValue().answer))
          .findFirst()
          .orElseGet(() -> demand(atom, new Adornment(relation, List.of()), before));
    }

    /** Plain magic sets: each rule gets the demand for its head as a guard. */
    private Atom demand(Atom atom, Adornment adornment, SidewaysBindings before) {
      List<Integer> bound = adornment.bound;
      boolean isNew = !adorned.containsKey(adornment);
      Adorned own = adorned.computeIfAbsent(adornment, this::adorn);
      if (bound.isEmpty()) {
        unavoided.add(stratum);
      } else {
        rules.add(before.demanding(projected(own.demand, atom, bound)));
      }
      if (isNew) {
        List<Integer> few =
            stratum.isRecursive()
                ? List.of()
                : before.fewColumns(atom).stream().map(bound::indexOf).toList();
        for (Rule rule : rulesOf(adornment.relation)) {
          Atom guard = bound.isEmpty() ? null : projected(own.demand, rule.head(), bound);
          add(renamed(rule.head(), own.answer), guard, few, rule.body());
        }
      }
      return renamed(atom, own.answer);
    }

    /**
     * The context transformation. A fact {@code context(S, X)} says that each answer for {@code X}
     * is one for the demanded {@code S}, so a tail call only adds a context.
     */
    private Atom factor(
        Atom atom,
        Adornment adornment,
        List<LinearFactoring.Shape> shapes,
        SidewaysBindings before) {
      List<Integer> bound = adornment.bound;
      Adorned own = adorned.computeIfAbsent(adornment, this::adorn);
      answersOnce = true;
      Predicate context = fresh("context", 2 * bound.size());
      Atom demand =
          new Atom(own.demand, variables("seed ", bound.size(), atom.span()), atom.span());
      rules.add(before.demanding(projected(own.demand, atom, bound)));
      rules.add(new Rule(paired(context, demand, demand), Goal.of(demand)));
      for (LinearFactoring.Shape shape : shapes) {
        Atom head = shape.rule().head();
        List<Literal> body = new ArrayList<>(shape.rule().body().literals());
        Atom seed = projected(own.demand, head, bound);
        Atom guard;
        if (shape.leftCalls().isEmpty()) {
          guard = paired(context, demand, seed);
          seed = demand;
        } else {
          body.remove(shape.leftCalls().get(0));
          guard = renamed(shape.leftCalls().get(0).atom(), own.answer);
        }
        Literal.Match tail = shape.tailCall();
        if (tail == null) {
          List<Term> arguments = new ArrayList<>(head.arguments());
          for (int i = 0; i < bound.size(); i++) {
            arguments.set(bound.get(i), seed.arguments().get(i));
          }
          head = new Atom(own.answer, arguments, head.span());
        } else {
          body.remove(tail);
          head = paired(context, seed, projected(own.demand, tail.atom(), bound));
        }
        add(head, guard, List.of(), new Goal(body, shape.rule().body().span()));
      }
      return renamed(atom, own.answer);
    }

    private Adorned adorn(Adornment adornment) {
      return new Adorned(
          fresh("demand", adornment.bound.size()), fresh("answer", adornment.relation.arity));
    }

    private void add(Atom head, @Nullable Atom guard, List<Integer> fewColumns, Goal body) {
      List<Literal> literals = new ArrayList<>();
      SidewaysBindings given = new SidewaysBindings();
      if (guard != null) {
        literals.add(new Literal.Match(guard, false));
        given.add(guard, fewColumns);
        given.cyclic = cyclic;
      }
      literals.addAll(new Body(this::relation, this, given).rewrite(body).literals());
      rules.add(new Rule(head, new Goal(literals, body.span())));
    }

    private Relation relation(Predicate predicate) {
      Relation output = stratum.outputs.get(predicate);
      return output != null ? output : requireNonNull(stratum.inputs.get(predicate)).relation;
    }
  }

  /** Rewrites the calls of one body, passing bindings from each literal to the next. */
  private final class Body {
    private final Function<Predicate, Relation> relations;
    private final @Nullable Copy caller;
    private final SidewaysBindings all;

    /** Those of the bindings that are never cyclic, for negations and aggregates. */
    private final SidewaysBindings settled;

    Body(Function<Predicate, Relation> relations, @Nullable Copy caller, SidewaysBindings given) {
      this.relations = relations;
      this.caller = caller;
      this.all = given.copy();
      this.settled = given.cyclic ? new SidewaysBindings() : given.copy();
    }

    Goal rewrite(Goal body) {
      Map<Literal, Literal> rewritten = new HashMap<>();
      List<Literal> rest = new ArrayList<>(body.literals());
      rest.removeIf(this::needsAllAnswers);
      Set<String> variables =
          body.variables().stream().map(Term.Variable::name).collect(Collectors.toSet());
      for (int i; (i = next(rest, variables)) >= 0; ) {
        Literal literal = rest.remove(i);
        if (literal instanceof Literal.Match match) {
          rewritten.computeIfAbsent(match, m -> new Literal.Match(pass(match.atom()), false));
        } else if (literal instanceof Literal.Compare compare && isPassed(compare)) {
          all.offer(compare);
          settled.offer(compare);
        }
      }
      List<Literal> literals = new ArrayList<>();
      for (Literal literal : body.literals()) {
        if (literal instanceof Literal.Aggregate aggregate) {
          Goal inner = new Body(relations, null, settled).rewrite(aggregate.body());
          literals.add(aggregate.with(aggregate.term(), inner));
        } else if (literal instanceof Literal.Match match && match.negated()) {
          literals.add(new Literal.Match(call(match.atom(), relationOf(match), settled), true));
        } else {
          literals.add(rewritten.getOrDefault(literal, literal));
        }
      }
      return new Goal(literals, body.span());
    }

    private boolean needsAllAnswers(Literal literal) {
      return literal instanceof Literal.Aggregate
          || (literal instanceof Literal.Match && literal.negated());
    }

    /** In a recursion, computed values could make demands without end. */
    private boolean isPassed(Literal.Compare compare) {
      return !compare.computes() || caller == null || !caller.stratum.isRecursive();
    }

    /** The usual join order, except that a small relation leads where nothing is bound. */
    private int next(List<Literal> rest, Set<String> variables) {
      int best = JoinOrder.next(rest, all.bound, variables);
      if (best >= 0
          && rest.get(best) instanceof Literal.Match match
          && all.boundColumns(match.atom()).isEmpty()) {
        for (int i = 0; i < rest.size(); i++) {
          if (rest.get(i) instanceof Literal.Match other && canLead(relationOf(other))) {
            return i;
          }
        }
      }
      return best;
    }

    private boolean canLead(Relation relation) {
      return !affected.contains(relation.producer) && relation.count() <= maxLeadRows;
    }

    /** Rewrites a positive atom, and adds what it binds. */
    private Atom pass(Atom atom) {
      Relation relation = relations.apply(atom.predicate());
      boolean recursive = caller != null && relation.producer == caller.stratum;
      Atom asked =
          (caller != null && recursive)
              ? caller.recursiveCall(atom, relation, all)
              : call(atom, relation, all);
      boolean cyclic = recursive || (all.cyclic && affected.contains(relation.producer));
      if (extend(all, asked, relation)) {
        all.cyclic |= cyclic;
      }
      if (!cyclic) {
        extend(settled, asked, relation);
      }
      return asked;
    }

    /** Adds an atom to some bindings if it is selective, and tells whether it was. */
    private boolean extend(SidewaysBindings bindings, Atom atom, Relation relation) {
      if (!bindings.boundColumns(atom).isEmpty()) {
        bindings.add(atom, List.of());
      } else if (canLead(relation)) {
        leads.add(relation);
        bindings.add(atom, relation.count() <= FEW_ROWS ? columns(relation.arity) : List.of());
      } else if (maxLeadRows == Long.MAX_VALUE) {
        bindings.add(atom, List.of());
      } else {
        return false;
      }
      return true;
    }

    private Relation relationOf(Literal.Match match) {
      return relations.apply(match.atom().predicate());
    }
  }

  private Predicate fresh(String role, int arity) {
    return new Predicate(role + " " + predicates++, arity);
  }

  private static List<Rule> rulesOf(Relation relation) {
    return relation.definingRules.stream().map(rule -> rule.source).toList();
  }

  private static List<Integer> columns(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  private static List<Term> variables(String prefix, int count, Span span) {
    return IntStream.range(0, count)
        .<Term>mapToObj(i -> new Term.Variable(prefix + i, false, span))
        .toList();
  }

  private static Atom renamed(Atom atom, Predicate predicate) {
    return new Atom(predicate, atom.arguments(), atom.span());
  }

  private static Atom projected(Predicate predicate, Atom atom, List<Integer> columns) {
    return new Atom(predicate, columns.stream().map(atom.arguments()::get).toList(), atom.span());
  }

  private static Atom paired(Predicate predicate, Atom first, Atom second) {
    return new Atom(
        predicate,
        Stream.concat(first.arguments().stream(), second.arguments().stream()).toList(),
        second.span());
  }
}
