package coda.vm.exec;

import static java.util.Objects.requireNonNull;

import coda.lang.core.JoinPoint;
import coda.lang.core.TypeRep;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls of named functions that are under way, innermost first. */
public final class CallStack {
  public static final CallStack EMPTY = new CallStack(null, null, 0);

  /** A function, and its argument or result with that value's type. */
  public record Call(JoinPoint function, Object value, TypeRep type) {}

  private final @Nullable Call top;
  private final @Nullable CallStack rest;

  /** How deep the machine was. A later call at the same depth is a tail call. */
  private final int depth;

  private CallStack(@Nullable Call top, @Nullable CallStack rest, int depth) {
    this.top = top;
    this.rest = rest;
    this.depth = depth;
  }

  /**
   * Returns this stack with a call on top. A tail call of a function to itself replaces the top
   * instead, so that a loop takes no room.
   */
  @SuppressWarnings("ReferenceEquality")
  CallStack push(Call call, int at) {
    return new CallStack(
        call, top != null && depth == at && top.function == call.function ? rest : this, at);
  }

  public boolean isEmpty() {
    return top == null;
  }

  public Call top() {
    return requireNonNull(top);
  }

  public CallStack rest() {
    return requireNonNull(rest);
  }

  @Override
  public String toString() {
    List<String> names = new ArrayList<>();
    for (CallStack at = this; !at.isEmpty(); at = at.rest()) {
      names.add(at.top().function.name());
    }
    return "<stack: " + String.join(", ", names) + ">";
  }
}
