package coda.vm.exec;

import static java.util.Objects.requireNonNull;

import coda.context.explain.Explanation;
import coda.context.snapshot.CallContext;
import coda.context.snapshot.CallGoal;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.vm.values.EventValue;
import coda.vm.values.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The context of one call: a snapshot, the given facts, and what the call itself tells. */
sealed class SnapshotContext implements ContextAccess {
  private final @Nullable CallGoal[] goals;
  final CallContext facts;

  SnapshotContext(@Nullable CallGoal[] goals, CallContext facts) {
    this.goals = goals;
    this.facts = facts;
  }

  final CallGoal planned(GoalSite site) {
    return requireNonNull(goals[site.index]);
  }

  @Override
  public @Nullable List<Constant> least(GoalSite goal, List<Constant> inputs) {
    return facts.least(planned(goal), inputs);
  }

  @Override
  public List<List<Constant>> answers(GoalSite goal, List<Constant> inputs) {
    return facts.answers(planned(goal), inputs);
  }

  @Override
  public boolean isStated(Fact fact) {
    return facts.isStated(fact);
  }

  @Override
  public void set(Fact fact, boolean stated) {
    if (stated) {
      facts.tell(fact);
    } else {
      facts.retract(fact);
    }
  }

  @Override
  public void retract(Predicate predicate, List<@Nullable Constant> values) {
    facts.retract(predicate, values);
  }

  /** Only an app that was loaded with no verification can get here. */
  @Override
  public void emit(EventValue event) {
    throw new Fault(
        "call-emits",
        null,
        "a call cannot emit " + event.event().name(),
        "return the event's data to the caller");
  }

  /**
   * Also explains each choice. No splice may dispatch, so the cases that fail in a row, and the one
   * that then holds, are of one dispatch.
   */
  static final class Explaining extends SnapshotContext {
    private final Consumer<ChosenCase> chosen;
    private final List<Explanation> passedOver = new ArrayList<>();

    Explaining(@Nullable CallGoal[] goals, CallContext facts, Consumer<ChosenCase> chosen) {
      super(goals, facts);
      this.chosen = chosen;
    }

    @Override
    public @Nullable List<Constant> least(GoalSite site, List<Constant> inputs) {
      List<Constant> answer = super.least(site, inputs);
      if (site.isCase) {
        Explanation reasons = facts.explain(planned(site), inputs);
        if (answer == null) {
          passedOver.add(reasons);
        } else {
          chosen.accept(
              new ChosenCase(
                  site.goal.span(), site.goal.toString(), reasons, List.copyOf(passedOver)));
          passedOver.clear();
        }
      }
      return answer;
    }
  }
}
