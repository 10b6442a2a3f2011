package coda.context.snapshot;

import coda.context.explain.Explanation;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The facts of one call. It belongs to one thread, and needs no closing. */
public final class CallContext {
  /** Returns the least answer, or null. */
  public @Nullable List<Constant> least(CallGoal goal, List<Constant> inputs) {
    throw new UnsupportedOperationException();
  }

  /** Returns all answers, sorted. */
  public List<List<Constant>> answers(CallGoal goal, List<Constant> inputs) {
    throw new UnsupportedOperationException();
  }

  /** Tells whether a fact is stated now, which `with` needs to know to put it back. */
  public boolean isStated(Fact fact) {
    throw new UnsupportedOperationException();
  }

  public void tell(Fact fact) {
    throw new UnsupportedOperationException();
  }

  public void retract(Fact fact) {
    throw new UnsupportedOperationException();
  }

  /** Retracts the stated facts that have some values, where null stands for any. */
  public void retract(Predicate predicate, List<? extends @Nullable Constant> values) {
    throw new UnsupportedOperationException();
  }

  /** Says why a goal holds now, or why it does not. This is slow. */
  public Explanation explain(CallGoal goal, List<Constant> inputs) {
    throw new UnsupportedOperationException();
  }
}
