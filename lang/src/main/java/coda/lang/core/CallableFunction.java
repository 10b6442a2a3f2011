package coda.lang.core;

import coda.context.Span;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import java.util.List;

/**
 * A top-level function that takes and returns plain data, and so can be called from outside its
 * app.
 *
 * @param span of its name, where it is bound. In core it is {@code new Binder(name, span, 0)}.
 * @param parameters one for each arrow of its type
 * @param signature its type, as Coda writes it
 * @param labels a distinct name for each parameter, for messages
 */
public record CallableFunction(
    String name,
    Span span,
    List<PlainType> parameters,
    PlainType result,
    String signature,
    List<String> labels) {

  /** Returns the event that stands for a call in a proof. It has a field for each parameter. */
  public Symbol.Event asEvent() {
    List<String> sorted = labels.stream().sorted().toList();
    return new Symbol.Event(
        name,
        new PlainType.Fields(
            sorted, sorted.stream().map(label -> parameters.get(labels.indexOf(label))).toList()),
        span);
  }
}
