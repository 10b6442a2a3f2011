package coda.lang.infer;

import coda.lang.effects.Effect;
import coda.lang.types.Type;

/** The type of an expression, and the history of evaluating it. */
record Typed(Type type, Effect effect) {
  static Typed pure(Type type) {
    return new Typed(type, Effect.SKIP);
  }
}
