package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.ColumnFamily;
import coda.analysis.ground.CutPoints;
import coda.analysis.model.Comparands;
import coda.analysis.model.ModelBuilder;
import coda.analysis.relevance.Definitions;
import coda.context.check.FloatColumns;
import coda.context.engine.Database;
import coda.context.host.AppContext;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Term;
import coda.lang.core.GuardedCase;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The family and the type of each column, splice and goal variable of an app. */
final class Columns {
  final CutPoints cuts;
  private final Database linked;
  private final Map<Predicate, PredicateDeclaration> declarations = new HashMap<>();
  private final IdentityHashMap<GuardedCase, Goal> goals = new IdentityHashMap<>();
  private final Set<Predicate> read;
  private final Set<Predicate> updated = new HashSet<>();

  /**
   * Finds the families for the goals and atoms of an app.
   *
   * @param cuts the host's, to which it adds
   * @param observed what is asked of the app's facts from outside its code
   */
  Columns(ModelBuilder builder, Definitions code, CutPoints cuts, List<Goal> observed) {
    AppContext app = builder.input().app().context();
    this.linked = builder.linked();
    this.cuts = cuts;
    Comparands.addApp(cuts, builder.input(), linked);
    app.clauses()
        .declarations()
        .forEach(declared -> declarations.put(declared.predicate(), declared));
    declarations.putAll(app.own());
    declarations.putAll(app.hidden());

    FloatColumns floats = app.floats();
    Set<Predicate> asked = new HashSet<>();
    app.clauses().constraints().forEach(constraint -> asked.addAll(constraint.predicates()));
    for (GuardedCase each : code.cases) {
      Goal goal = floats.marked(each.goal());
      goals.put(each, goal);
      asked.addAll(goal.predicates());
      cuts.add(linked, null, goal, splice -> List.of());
      cuts.addSplices(linked, goal);
    }
    for (Goal goal : observed) {
      asked.addAll(goal.predicates());
      cuts.add(linked, null, goal, splice -> List.of());
    }
    this.read = linked.rules().beneath(asked);
    code.atoms.forEach(atom -> updated.add(atom.predicate()));
    code.atoms.forEach(
        atom -> Comparands.addConstants(cuts, linked, atom.predicate(), atom.constants()));
  }

  /** Returns the goal of a case, with its arithmetic on floats marked. */
  Goal goalOf(GuardedCase each) {
    return requireNonNull(goals.get(each));
  }

  /** Tells whether any goal or invariant depends on a predicate, or a drawing shows it. */
  boolean isTracked(Predicate predicate) {
    return read.contains(predicate);
  }

  ColumnFamily familyOf(Predicate predicate, int column) {
    return cuts.ofColumn(linked, predicate, column);
  }

  ColumnType typeOf(Predicate predicate, int column) {
    return requireNonNull(declarations.get(predicate)).columns().get(column);
  }

  /** Returns the type of the first column in which a goal has a term that passes a test. */
  Optional<ColumnType> typeOf(Goal goal, java.util.function.Predicate<Term> isWanted) {
    for (Literal.Match match : goal.matches()) {
      List<Term> arguments = match.atom().arguments();
      for (int i = 0; i < arguments.size(); i++) {
        if (isWanted.test(arguments.get(i)) && declarations.containsKey(match.atom().predicate())) {
          return Optional.of(typeOf(match.atom().predicate(), i));
        }
      }
    }
    return Optional.empty();
  }

  /** Tells whether a goal reads, perhaps through rules, a predicate that the app may update. */
  boolean dependsOnApp(Goal goal) {
    return linked.rules().beneath(goal.predicates()).stream().anyMatch(updated::contains);
  }
}
