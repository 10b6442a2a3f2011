package coda.lang.infer;

import static java.util.Objects.requireNonNull;

import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Goal;
import coda.lang.core.CallableFunction;
import coda.lang.syntax.Expr;
import coda.lang.syntax.HandlerTrigger;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.syntax.TopLevelItem;
import coda.lang.types.Row;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns the calls of a function into a handler, so that the verifier needs no other notion of them.
 * For {@code f x y}:
 *
 * <pre>
 * on f {x, y} -> let _ = f x y in abort ""
 * </pre>
 *
 * The event may have any values, and the run-time error drops the updates.
 */
final class CallRules {
  /** A name that no program can write, and so none can hide. */
  private static final String ABORT = "abort the call";

  private final InferenceState state;
  private final CallableFunction function;

  /** Each piece of syntax needs a place of its own, since its place is its identity. */
  private final Source places;

  private int used;

  CallRules(InferenceState state, CallableFunction function) {
    this.state = state;
    this.function = function;
    this.places = new Source(function.name(), " ".repeat(16 + 4 * function.labels().size()));
  }

  /** Declares the event in the present scope, and returns its handler. */
  TopLevelItem.Handler handler(Scope prelude) {
    state.scope().bind(ABORT, requireNonNull(prelude.ownValue("abort")));
    state.level++;
    List<Type> parts =
        TopLevelFunctions.partsOf(
            requireNonNull(state.scope().ownValue(function.name()))
                .scheme()
                .instantiate(state.level));
    Map<String, Type> types = new HashMap<>();
    List<Pattern.Field> fields = new ArrayList<>();
    // The function comes before its arguments, as a partial call has the span of both.
    Expr callee = new Expr.Use(name(function.name()));
    List<Expr> arguments = new ArrayList<>();
    for (String label : function.labels()) {
      String variable = "the " + label;
      types.put(label, withAnyValues(parts.get(arguments.size())));
      fields.add(new Pattern.Field(name(label), new Pattern.Variable(variable, place())));
      arguments.add(new Expr.Use(name(variable)));
    }
    state.level--;
    state.events.declareCall(function.asEvent(), Row.record(types, Row.ABSENT));
    Expr call = new Expr.Apply(callee, arguments, place());
    Expr abort =
        new Expr.Apply(new Expr.Use(name(ABORT)), List.of(new Expr.Scalar("", place())), place());
    Expr body =
        new Expr.Block(
            List.of(new Statement.Let(new Pattern.Wildcard(place()), call)), abort, place());
    return new TopLevelItem.Handler(
        new Expr.Case(Goal.always(place()), List.of(), body),
        new HandlerTrigger.OnEvent(
            name(function.name()), null, new Pattern.RecordOf(fields, place())),
        place(),
        place());
  }

  /**
   * Copies a plain type, and says of each number and string that only the run can tell its value.
   */
  private Type withAnyValues(Type type) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      // The only variables are those of open records, to which a call gives no further fields.
      return Row.ABSENT;
    }
    return applied.constructor() instanceof TypeConstructor.Scalar scalar
        ? state.computedScalar(scalar.scalarType())
        : new Type.Applied(
            applied.constructor(),
            applied.arguments().stream().map(this::withAnyValues).toList(),
            applied.effects());
  }

  private Name name(String text) {
    return new Name(null, text, place());
  }

  private Span place() {
    used++;
    return new Span(places, used - 1, used);
  }
}
