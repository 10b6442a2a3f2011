package coda.lang.core;

import coda.lang.code.Symbol;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pattern. Its parts are matched from left to right. */
public sealed interface CorePattern {
  /** Matches anything. */
  enum Wildcard implements CorePattern {
    INSTANCE
  }

  /** Matches anything, and binds it. */
  record Bind(Binder binder) implements CorePattern {}

  /** Matches an equal {@code Long}, {@code Double}, {@code String} or {@code Boolean}. */
  record Literal(Object value) implements CorePattern {}

  /** Matches a tuple or, with no items, unit. */
  record Tuple(List<CorePattern> items) implements CorePattern {}

  /** Matches a list by its first items and the rest. If {@code rest} is null, there is no rest. */
  record ListOf(List<CorePattern> items, @Nullable CorePattern rest) implements CorePattern {}

  /** Matches a value of a data type. The payload is a wildcard if the constructor has none. */
  record Construct(Symbol.Constructor constructor, CorePattern payload) implements CorePattern {}

  /** Matches some fields of a record. */
  record RecordOf(List<Field> fields) implements CorePattern {}

  /** Matches a {@link CoreExpr.TypeValue}, and binds the variables of {@code type}. */
  record TypeTest(TypeRep type) implements CorePattern {}

  /**
   * Matches a call of a {@link JoinPoint}, and binds the variables of {@code type}.
   *
   * @param testsType whether the match fails unless the value has that type
   * @param value matches the argument or, in advice that runs after the call, the result
   * @param name matches the name of the function
   */
  record Call(TypeRep type, boolean testsType, CorePattern value, CorePattern name)
      implements CorePattern {}

  /**
   * Matches a stack by its innermost calls and the rest. If {@code rest} is null, there is no rest.
   */
  record Stack(List<Frame> frames, @Nullable CorePattern rest) implements CorePattern {}

  /** One field of a {@link RecordOf}. */
  record Field(String label, FieldOffset offset, CorePattern pattern) {}

  /** One call of a {@link Stack}, whose function must be in a pointcut. */
  record Frame(CoreExpr pointcut, CorePattern call) {}
}
