package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.model.Model;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Temporal;
import coda.context.syntax.Term;
import coda.context.syntax.Variability;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the goal of the case that a dispatch lacks, from a state in which all its cases fail.
 *
 * <p>Each case gives the opposite of the literal that stops it, so {@code celsius(T), T < 18} gives
 * {@code celsius(T), T >= 18}. Where one fact stands in the way of another, it is named instead:
 * {@code door(jammed)}, and not {@code not door(open)}. Splices stay splices, so the case is as
 * general as the code around it.
 */
final class MissingCaseFinder {
  /** A longer goal would teach no more than a default does. */
  private static final int MAX_LITERALS = 8;

  /** Matches a splice of names, numbers and operators. One with a call may differ each time. */
  private static final Pattern REPEATABLE =
      Pattern.compile("\\$[\\w.']++|\\$\\(-?[\\w.']++( ?[-+*/^] ?[\\w.']++){0,20}\\)");

  private final Model model;
  private final StateMaterializer state;
  private final @Nullable Span scope;

  /** The name of each variable of the new goal, by the column that binds it. */
  private final Map<String, String> names = new HashMap<>();

  /** The predicates of the atoms for which a rival fact has been named. */
  private final Set<Predicate> displaced = new HashSet<>();

  /** Takes the variation that the case is for. The splices of any other are not in scope there. */
  MissingCaseFinder(Model model, StateMaterializer state, @Nullable Span scope) {
    this.model = model;
    this.state = state;
    this.scope = scope;
  }

  /**
   * Returns a goal that holds in the state, as source text, unless only a default would do.
   *
   * @param cases their splices are constants, at the places of the splices
   */
  Optional<String> find(List<Goal> cases) {
    try {
      if (cases.stream().anyMatch(goal -> holds(goal.literals()))) {
        return Optional.empty();
      }
      Map<String, Literal> distinct = new LinkedHashMap<>();
      List<List<Literal>> parts =
          cases.stream()
              .map(this::obstacle)
              .filter(part -> part.stream().allMatch(this::isInScope))
              .toList();
      List<Atom> measured = atomsWithVariables(parts);
      parts.stream()
          .filter(part -> !saysNothingNew(part, measured))
          .flatMap(part -> renamed(part).stream())
          .forEach(literal -> distinct.putIfAbsent(written(literal), literal));
      List<Literal> goal = anonymised(Inequalities.simplify(List.copyOf(distinct.values())));
      return goal.isEmpty() || goal.size() > MAX_LITERALS || !holds(goal)
          ? Optional.empty()
          : Optional.of(goal.stream().map(MissingCaseFinder::written).collect(joining(", ")));
    } catch (DiagnosticException overflow) {
      return Optional.empty();
    }
  }

  private static List<Atom> atomsWithVariables(List<List<Literal>> parts) {
    return parts.stream()
        .flatMap(List::stream)
        .filter(each -> each instanceof Literal.Match && !each.negated())
        .filter(each -> !each.variables().isEmpty())
        .map(each -> ((Literal.Match) each).atom())
        .toList();
  }

  /**
   * Tells whether a part is a lone atom about something that the goal describes anyway: by a rival
   * fact, or by comparing its value. Leaving it out only makes the goal more general.
   */
  private boolean saysNothingNew(List<Literal> part, List<Atom> measured) {
    if (part.size() != 1 || !(part.get(0) instanceof Literal.Match match)) {
      return false;
    }
    return (match.negated() && displaced.contains(match.atom().predicate()))
        || measured.stream().anyMatch(general -> isInstance(match.atom(), general));
  }

  private static boolean isInstance(Atom atom, Atom general) {
    return atom.predicate().equals(general.predicate())
        && IntStream.range(0, atom.arguments().size())
            .allMatch(
                i ->
                    !(general.arguments().get(i) instanceof Term.Value value)
                        || hasValue(atom.arguments().get(i), value.constant()));
  }

  /** Returns the opposite of the first literal that stops a goal, after those that it builds on. */
  private List<Literal> obstacle(Goal goal) {
    List<String> bindable = BoundVariables.boundVariables(goal);
    List<Literal> rest = new ArrayList<>(goal.literals());
    List<Literal> held = new ArrayList<>();
    while (true) {
      Set<String> bound = Set.copyOf(BoundVariables.boundVariables(new Goal(held, goal.span())));
      Literal next =
          rest.stream().filter(each -> canTry(each, bound, bindable)).findFirst().orElseThrow();
      rest.remove(next);
      held.add(next);
      if (holds(held)) {
        continue;
      }
      if (BoundVariables.assignedBy(next, bound) != null) {
        return List.of();
      }
      Set<Literal> joined =
          GraphAlgorithms.reachable(
              List.of(next), each -> held.stream().filter(each::sharesVariableWith).toList());
      List<Literal> part = new ArrayList<>(held.stream().filter(joined::contains).toList());
      part.set(part.size() - 1, opposite(next, bound));
      part.replaceAll(MissingCaseFinder::asWithin);
      return part;
    }
  }

  /**
   * Without the literal that says how long its atom has been watched, {@code not A for d} is {@code
   * not A within d}.
   */
  private static Literal asWithin(Literal literal) {
    if (literal instanceof Literal.Match match) {
      Temporal temporal = match.atom().predicate().temporal();
      if (temporal != null && temporal.role() == Temporal.Role.NOT_FOR) {
        return new Literal.Match(
            new Atom(
                new Temporal(Temporal.Role.WITHIN, temporal.atom(), temporal.duration())
                    .predicate(),
                match.atom().arguments(),
                match.span()),
            match.negated());
      }
    }
    return literal;
  }

  private static boolean canTry(Literal literal, Set<String> bound, List<String> bindable) {
    return (literal instanceof Literal.Match && !literal.negated())
        || BoundVariables.assignedBy(literal, bound) != null
        || literal.variables().stream()
            .allMatch(each -> bound.contains(each.name()) || !bindable.contains(each.name()));
  }

  private Literal opposite(Literal literal, Set<String> bound) {
    Literal closed =
        literal.map(
            leaf ->
                leaf instanceof Term.Variable variable && !bound.contains(variable.name())
                    ? new Term.Wildcard(leaf.span())
                    : leaf);
    if (closed instanceof Literal.Compare compare) {
      return Inequalities.opposite(compare);
    }
    if (closed instanceof Literal.Match match && match.atom().predicate().isHidden()) {
      return oppositeInTime(match);
    }
    if (closed instanceof Literal.Match match && !match.negated() && match.variables().isEmpty()) {
      Optional<Atom> rival = presentMember(match.atom()).or(() -> otherValue(match.atom()));
      if (rival.isPresent()) {
        displaced.add(match.atom().predicate());
        return new Literal.Match(rival.get(), false);
      }
    }
    return closed.opposite();
  }

  /**
   * A {@code for} has no negation that can be written. What waiting leaves out is said by its atom
   * alone.
   */
  private Literal oppositeInTime(Literal.Match match) {
    Temporal temporal = requireNonNull(match.atom().predicate().temporal());
    if (temporal.role() == Temporal.Role.WATCHED) {
      List<Term> columns =
          temporal.atom().terms(match.span()).stream()
              .map(term -> term instanceof Term.Variable ? new Term.Wildcard(match.span()) : term)
              .toList();
      return new Literal.Match(temporal.atom().atom(columns, match.span()), true);
    }
    if (temporal.role() != Temporal.Role.FOR) {
      return match.opposite();
    }
    Literal.Match now =
        new Literal.Match(temporal.atom().atom(match.atom().arguments(), match.span()), false);
    return (!match.variables().isEmpty() || holds(List.of(now))) ? now : now.opposite();
  }

  /** If an atom is a member of one {@code oneof}, returns the member that holds in its stead. */
  private Optional<Atom> presentMember(Atom wanted) {
    Set<Predicate> visible = model.input().app().context().system();
    List<Variability> groups =
        model.input().host().envelope().declared().stream()
            .filter(group -> group.count() != Variability.Count.ANY)
            .filter(group -> group.members().stream().anyMatch(member -> fits(wanted, member)))
            .toList();
    if (groups.size() != 1 || !visible.contains(wanted.predicate())) {
      return Optional.empty();
    }
    Database host = model.input().host().database();
    return groups.get(0).members().stream()
        .filter(member -> visible.contains(member.predicate()))
        .flatMap(
            member ->
                host.statedFacts(member.predicate(), member.constants()).stream()
                    .filter(member::matches))
        .findFirst()
        .flatMap(fact -> inTermsOf(wanted, fact));
  }

  private static boolean fits(Atom atom, Variability.Member member) {
    return member.predicate().equals(atom.predicate())
        && IntStream.range(0, member.slots().size())
            .allMatch(
                i ->
                    !(atom.arguments().get(i) instanceof Term.Value value)
                        || member.slots().get(i).admits(value.constant()));
  }

  /**
   * Writes a fact with the splices of the atom that it stands in the way of. That fails if it
   * differs from the atom in a splice, or by a value that is only an example.
   */
  private Optional<Atom> inTermsOf(Atom wanted, Fact fact) {
    boolean alike = fact.predicate().equals(wanted.predicate());
    List<ColumnType> types = model.input().columnsOf(fact.predicate());
    List<Term> arguments = new ArrayList<>();
    for (Constant value : fact.values()) {
      int column = arguments.size();
      Term constant = new Term.Value(value, types.get(column) == ColumnType.FLOAT, wanted.span());
      if (!alike) {
        arguments.add(
            wanted.arguments().stream()
                .filter(term -> value instanceof Constant.Text && hasValue(term, value))
                .findFirst()
                .orElse(state.isExample(value) ? new Term.Wildcard(wanted.span()) : constant));
        continue;
      }
      Term term = wanted.arguments().get(column);
      if (term instanceof Term.Wildcard || hasValue(term, value)) {
        arguments.add(term);
      } else if (isSplice(term) || state.isExample(value)) {
        return Optional.empty();
      } else {
        arguments.add(constant);
      }
    }
    return Optional.of(new Atom(fact.predicate(), arguments, wanted.span()));
  }

  /** Given {@code mode(eco)}, returns {@code mode(off)} if that is the only mode. */
  private Optional<Atom> otherValue(Atom wanted) {
    List<Term> arguments = new ArrayList<>(wanted.arguments());
    int last = arguments.size() - 1;
    if (last < 0
        || !(arguments.get(last) instanceof Term.Value value)
        || !(value.constant() instanceof Constant.Text)
        || isSplice(value)
        || isVolatile(wanted.predicate())) {
      return Optional.empty();
    }
    arguments.set(last, new Term.Variable("X", false, value.span()));
    Atom any = new Atom(wanted.predicate(), arguments, wanted.span());
    List<List<Constant>> answers =
        model.context().linked.prepare(Goal.of(any), List.of("X")).answers(List.of());
    if (answers.size() != 1 || state.isExample(answers.get(0).get(0))) {
      return Optional.empty();
    }
    Term other = new Term.Value(answers.get(0).get(0), value.span());
    return Optional.of(any.map(term -> term instanceof Term.Variable ? other : term));
  }

  private boolean isVolatile(Predicate predicate) {
    return model.input().host().envelope().declared().stream()
        .filter(group -> group.count() == Variability.Count.ANY)
        .flatMap(group -> group.members().stream())
        .anyMatch(member -> member.predicate().equals(predicate));
  }

  /** Gives variables the same name in all cases if the same column binds them, and only then. */
  private List<Literal> renamed(List<Literal> part) {
    Map<String, String> renaming = new HashMap<>();
    for (Literal literal : part) {
      String shape =
          written(
              literal.map(
                  leaf ->
                      leaf instanceof Term.Variable variable
                          ? new Term.Variable(
                              renaming.getOrDefault(variable.name(), "_"), false, leaf.span())
                          : leaf));
      for (Term.Variable variable : literal.variables()) {
        if (!renaming.containsKey(variable.name())) {
          String column = shape + literal.leaves().indexOf(variable);
          while (renaming.containsValue(names.get(column))) {
            column += "'";
          }
          renaming.put(variable.name(), names.computeIfAbsent(column, key -> freshName(variable)));
        }
      }
    }
    return map(
        part,
        leaf ->
            leaf instanceof Term.Variable variable
                ? new Term.Variable(
                    requireNonNull(renaming.get(variable.name())), false, leaf.span())
                : leaf);
  }

  /** The new case has no body yet, so it binds no {@code ?} variable. */
  private String freshName(Term.Variable variable) {
    String upper = variable.name().substring(0, 1).toUpperCase(Locale.ROOT);
    String base = (upper.matches("[A-Z]") ? upper : "X") + variable.name().substring(1);
    String name = base;
    for (int i = 2; names.containsValue(name); i++) {
      name = base + i;
    }
    return name;
  }

  /** Writes {@code _} for each variable of an atom that occurs nowhere else. */
  private static List<Literal> anonymised(List<Literal> goal) {
    List<String> uses =
        goal.stream().flatMap(each -> each.variables().stream()).map(Term.Variable::name).toList();
    UnaryOperator<Term> anonymous =
        leaf ->
            leaf instanceof Term.Variable variable
                    && Collections.frequency(uses, variable.name()) == 1
                ? new Term.Wildcard(leaf.span())
                : leaf;
    return goal.stream()
        .map(each -> each instanceof Literal.Match ? each.map(anonymous) : each)
        .toList();
  }

  private static List<Literal> map(List<Literal> literals, UnaryOperator<Term> leaf) {
    return literals.stream().map(literal -> literal.map(leaf)).toList();
  }

  private boolean holds(List<Literal> literals) {
    Goal goal = new Goal(List.copyOf(literals), Span.startOf(model.input().app().source()));
    return model.context().linked.prepare(goal, List.of()).holds();
  }

  /** A private predicate can be named only in its own file. */
  private boolean isInScope(Literal literal) {
    boolean isPrivate =
        literal instanceof Literal.Match match && match.atom().predicate().module().isPresent();
    return (!isPrivate || (scope != null && scope.file().equals(literal.span().file())))
        && literal.leaves().stream().allMatch(this::isInScope);
  }

  private boolean isInScope(Term leaf) {
    Span place = leaf.span();
    return !isSplice(leaf)
        || (scope != null
            && scope.file().equals(place.file())
            && scope.start() <= place.start()
            && place.end() <= scope.end()
            && REPEATABLE.matcher(place.text()).matches());
  }

  private static boolean hasValue(Term term, Constant constant) {
    return term instanceof Term.Value value && value.constant().equals(constant);
  }

  /** Tells whether a leaf is the value of a splice. */
  static boolean isSplice(Term leaf) {
    return leaf instanceof Term.Value && leaf.span().text().startsWith("$");
  }

  /** Returns a literal as source text, with its splices back in place of their values. */
  static String written(Literal literal) {
    return literal.map(leaf -> isSplice(leaf) ? new Term.Splice(0, leaf.span()) : leaf).toString();
  }
}
