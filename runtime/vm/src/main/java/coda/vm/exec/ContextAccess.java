package coda.vm.exec;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.vm.values.EventValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that running code does with its context. An activation has the app's database behind this,
 * and a call has a snapshot.
 */
interface ContextAccess {
  /** Returns the least answer of a goal, or null if it does not hold. */
  @Nullable List<Constant> least(GoalSite goal, List<Constant> inputs);

  /** Returns all the answers of a goal, sorted. The list does not change when the facts do. */
  List<List<Constant>> answers(GoalSite goal, List<Constant> inputs);

  boolean isStated(Fact fact);

  /** Tells a fact if {@code stated} is true, and otherwise retracts it. */
  void set(Fact fact, boolean stated);

  /** Retracts the stated facts that have some values, where null stands for any. */
  void retract(Predicate predicate, List<@Nullable Constant> values);

  void emit(EventValue event);
}
