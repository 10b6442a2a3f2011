package coda.analysis.contexts;

import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import coda.lang.history.Case;
import coda.lang.history.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds which of a list of cases a context may select, and whether it may select none. */
public final class Selector {
  /** With more combinations of constants than this, splices that have several count as computed. */
  private static final int MAX_COMBINATIONS = 1024;

  /**
   * What a context does with some cases.
   *
   * @param missed null if a case surely holds; otherwise their goals, as asked when none does
   */
  public record Selection(Set<Case> selected, @Nullable List<Question> missed) {}

  /** A value of the program. Only within one variation does one variable mean one value. */
  private record Origin(Span variable, @Nullable Case within) {}

  private record Key(List<Case> cases, boolean oneVariation) {}

  private final Oracle oracle;
  private final Map<Key, List<List<Question>>> versions = new HashMap<>();

  public Selector(Oracle oracle) {
    this.oracle = oracle;
  }

  /** Dispatches over the cases of one variation or, if not, over those of several dlets. */
  public Selection select(List<Case> cases, boolean oneVariation, Context context) {
    Set<Case> selected = new LinkedHashSet<>();
    List<Question> missed = null;
    for (List<Question> questions :
        versions.computeIfAbsent(new Key(cases, oneVariation), this::versions)) {
      if (mayMiss(cases, questions, context, selected) && missed == null) {
        missed = questions;
      }
    }
    return new Selection(selected, missed);
  }

  /**
   * A case gets only the contexts that select it: those in which it may hold, and none before it
   * must.
   */
  private boolean mayMiss(
      List<Case> cases, List<Question> questions, Context context, Set<Case> selected) {
    Complements undecided = new Complements();
    for (int i = 0; i < cases.size(); i++) {
      Truth truth = oracle.ask(questions.get(i), context);
      if (truth != Truth.FALSE) {
        selected.add(cases.get(i));
      }
      if (truth == Truth.TRUE
          || (truth == Truth.UNKNOWN && !undecided.canAlsoFail(open(questions.get(i), context)))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the parts of a goal that are not sure to hold. */
  private List<Question.Part> open(Question question, Context context) {
    return oracle.parts(question).stream()
        .filter(
            part ->
                oracle.ask(part.question(), context) != (part.negated() ? Truth.FALSE : Truth.TRUE))
        .toList();
  }

  /** Returns the goals of some cases for each way to give their splices values. */
  private List<List<Question>> versions(Key key) {
    Map<Origin, List<Object>> options = new LinkedHashMap<>();
    for (Case each : key.cases) {
      for (Case.Splice splice : each.splices()) {
        List<Object> values =
            splice.values() instanceof Values.Among among
                ? List.copyOf(among.constants())
                : List.of(Values.Open.COMPUTED);
        options.putIfAbsent(origin(key, each, splice), values);
      }
    }
    if (options.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b)
        > MAX_COMBINATIONS) {
      options.replaceAll(
          (origin, values) -> values.size() == 1 ? values : List.of(Values.Open.COMPUTED));
    }
    List<Origin> origins = List.copyOf(options.keySet());
    List<List<Question>> all = new ArrayList<>();
    for (List<Object> values : Products.of(List.copyOf(options.values()))) {
      all.add(
          key.cases.stream()
              .map(each -> oracle.question(fill(key, each, origins, values)))
              .toList());
    }
    return all;
  }

  private static Goal fill(Key key, Case each, List<Origin> origins, List<Object> values) {
    return each.goal()
        .map(
            leaf -> {
              if (!(leaf instanceof Term.Splice splice)) {
                return leaf;
              }
              int index = origins.indexOf(origin(key, each, each.splices().get(splice.index())));
              return values.get(index) instanceof Constant constant
                  ? new Term.Value(constant, leaf.span())
                  : new Term.Splice(index, leaf.span());
            });
  }

  private static Origin origin(Key key, Case each, Case.Splice splice) {
    return new Origin(splice.origin(), key.oneVariation ? null : each);
  }
}
