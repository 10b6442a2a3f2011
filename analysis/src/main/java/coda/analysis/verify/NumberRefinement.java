package coda.analysis.verify;

import coda.analysis.cfg.HistoryOutline;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.NumberStrategy;
import coda.analysis.model.Precision;
import coda.analysis.program.Findings;
import coda.analysis.verify.ModelPortfolio.Checked;
import coda.context.engine.Database;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.lang.history.Case;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Chooses how to decide the tests of a host's numbers, by counterexample-guided refinement.
 *
 * <p>Linear arithmetic goes first, as its cost does not grow with a range. If a failure may be due
 * to something that it leaves undecided, such as a product, the ranges in question are listed. If
 * it is too costly itself, the app is tried without it.
 *
 * @param extension adds to each model what else may happen, such as restarts
 */
record NumberRefinement(
    ModelBuilder builder,
    HistoryOutline outline,
    CheckerPortfolio checkers,
    UnaryOperator<Model> extension) {
  /**
   * A failure that rests on a total of remembered readings is refined with each limit divided by
   * this.
   */
  private static final int MEMORY_DIVISOR = 16;

  Attempt<Checked> check() {
    NumberStrategy linear = NumberStrategy.linear();
    Attempt<Checked> first = check(linear);
    boolean isRejected = isSettled(first) && !ModelPortfolio.isViable(first);
    return isRejected && totalsMemory()
        ? builder.budget().within(MEMORY_DIVISOR, () -> improve(first, linear))
        : improve(first, linear);
  }

  /**
   * Tells whether an aggregate ranges over what is remembered. That may be any subset of a listed
   * range, so listing seldom ends.
   */
  private boolean totalsMemory() {
    Database linked = builder.linked();
    List<Goal> asked =
        Stream.concat(
                outline.cases().stream().map(Case::goal),
                builder.input().app().context().clauses().constraints().stream())
            .toList();
    Stream<Goal> bodies =
        linked
            .rules()
            .beneath(asked.stream().flatMap(goal -> goal.predicates().stream()).toList())
            .stream()
            .flatMap(predicate -> linked.ownerOf(predicate).rules().rulesOf(predicate).stream())
            .map(Rule::body);
    return Stream.concat(asked.stream(), bodies)
        .flatMap(goal -> goal.aggregates().stream())
        .flatMap(aggregate -> linked.rules().beneath(aggregate.body().predicates()).stream())
        .anyMatch(Predicate::isHidden);
  }

  private Attempt<Checked> improve(Attempt<Checked> first, NumberStrategy linear) {
    Attempt<Checked> refined = refine(first, linear);
    if (isSettled(refined) || !linear.hasMattered()) {
      return refined instanceof Attempt.Done ? refined : first;
    }
    Attempt<Checked> listed = check(NumberStrategy.listing());
    return (ModelPortfolio.isViable(listed) || !(first instanceof Attempt.Done)) ? listed : first;
  }

  private Attempt<Checked> check(NumberStrategy numbers) {
    return new ModelPortfolio(builder.with(numbers), outline, checkers, extension).check();
  }

  /** Lists more ranges for as long as that may rule out the failures that are found. */
  private Attempt<Checked> refine(Attempt<Checked> attempt, NumberStrategy numbers) {
    if (!(attempt instanceof Attempt.Done<Checked> done) || ModelPortfolio.isViable(attempt)) {
      return attempt;
    }
    Checked rejected = done.result();
    Set<Predicate> suspects =
        rejected.model().witnesses().worthListing(statesOf(rejected.findings()));
    if (suspects.isEmpty()) {
      return attempt;
    }
    NumberStrategy finer = numbers.alsoListing(suspects);
    return refine(check(finer), finer);
  }

  /** A failure of a coarse model says only that the fine ones were too large. */
  private static boolean isSettled(Attempt<Checked> attempt) {
    return attempt instanceof Attempt.Done<Checked> done
        ? ModelPortfolio.isViable(attempt)
            || done.result().model().context().precision != Precision.COARSE
        : attempt instanceof Attempt.Aborted;
  }

  /** Returns each state that the host moves to in some counterexample. */
  private static List<State> statesOf(Findings findings) {
    List<State> states = new ArrayList<>();
    for (Findings.Counterexample found : findings.counterexamples.values()) {
      found.episodes().forEach(episode -> states.add(episode.entry()));
      if (found instanceof Findings.Broken broken) {
        states.add(broken.state());
      }
    }
    return states;
  }
}
