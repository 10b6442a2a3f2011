package coda.lang.infer;

import coda.context.Span;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.syntax.Expr;
import coda.lang.syntax.HandlerTrigger;
import coda.lang.syntax.Operator;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.syntax.TopLevelItem;
import coda.lang.types.GeneralisedLet;
import coda.lang.types.SchemeConstraints;
import coda.lang.types.Type;
import coda.lang.types.TypedStatement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The typing rules of statements and functions: what binds names, and what is generalised. */
final class BindingRules {

  private final InferenceState state;
  private final PatternChecker patterns;
  private final ContextRules contextRules;
  private final AdviceRules adviceRules;
  private final Function<Expr, Typed> infer;

  BindingRules(
      InferenceState state,
      PatternChecker patterns,
      ContextRules contextRules,
      AdviceRules adviceRules,
      Function<Expr, Typed> infer) {
    this.adviceRules = adviceRules;
    this.state = state;
    this.patterns = patterns;
    this.contextRules = contextRules;
    this.infer = infer;
  }

  /** Returns the place to blame for an expression's type: in a block, its last part. */
  static Span resultSpan(Expr expr) {
    return expr instanceof Expr.Block block ? resultSpan(block.result()) : expr.span();
  }

  /** Checks a statement, and brings what it defines into scope. */
  TypedStatement statement(Statement statement) {
    if (statement instanceof Statement.Do step) {
      Typed typed = infer.apply(step.value());
      state.expect(
          typed.type(),
          Type.unit(),
          resultSpan(step.value()),
          "what comes before `;` gives unit: drop a value with `ignore`, and separate items with `,`");
      return new TypedStatement(typed.effect(), null, Map.of());
    }
    if (statement instanceof Statement.Advice advice) {
      return adviceRules.declare(advice);
    }
    if (statement instanceof Statement.Dlet dlet) {
      String help = "~" + dlet.parameter() + " has one type in an app";
      return new TypedStatement(
          outermost(dlet.value(), state.parameter(dlet.parameter()), help),
          dlet.parameter(),
          Map.of());
    }
    return statement instanceof Statement.Let let ? let(let) : letRec((Statement.LetRec) statement);
  }

  /**
   * Checks a case that may stand at the top: one level in, so that no {@code let} in it generalises
   * an annotation's 'a.
   */
  private Effect outermost(Expr.Case each, Type result, String help) {
    state.level++;
    Effect effect = contextRules.guarded(each, result, help);
    state.level--;
    return effect;
  }

  /** Checks a handler. The pattern of an event's takes the event, or a list of them. */
  Effect handler(TopLevelItem.Handler handler, Type result) {
    Map<Pattern.Variable, Type> bound = Map.of();
    if (handler.cause() instanceof HandlerTrigger.Arrival arrival) {
      state.level++;
      Type event = state.events.typeOf(arrival.event(), state.level);
      bound =
          patterns.irrefutable(
              arrival.pattern(), arrival.window() == null ? event : Type.list(event));
      state.level--;
    }
    return state
        .scope()
        .with(
            bound,
            () ->
                outermost(
                    handler.trigger(), result, "a handler gives unit: drop a value with `ignore`"));
  }

  private TypedStatement let(Statement.Let let) {
    Opened opened = new Opened(let);
    if (let.pattern() instanceof Pattern.Variable binder) {
      state.joinPoints.name(let.value(), binder, state.scope().unit);
    }
    Typed value =
        named(
            let.value(),
            let.pattern() instanceof Pattern.Variable variable ? name(variable) : null);
    Map<Pattern.Variable, Type> names = patterns.irrefutable(let.pattern(), value.type());
    if (let.isGenericEvent()) {
      state.events.defineGeneric((Pattern.Variable) let.pattern(), value.type());
    }
    return opened.generalise(names, value.effect(), isValue(let.value()));
  }

  private TypedStatement letRec(Statement.LetRec let) {
    Opened opened = new Opened(let);
    patterns.checkDistinct(let.names());
    Map<Pattern.Variable, Type> names = new LinkedHashMap<>();
    List<Runnable> bodies = new ArrayList<>();
    for (int i = 0; i < let.names().size(); i++) {
      Pattern.Variable binder = let.names().get(i);
      Expr value = let.values().get(i);
      state.joinPoints.name(value, binder, state.scope().unit);
      if (value instanceof Expr.Lambda lambda) {
        Signature signature = new Signature(lambda);
        names.put(binder, signature.type);
        bodies.add(() -> signature.checkBody(name(binder)));
      } else {
        Type type = state.fresh();
        names.put(binder, type);
        bodies.add(
            () ->
                state.expect(
                    named(value, name(binder)).type(),
                    type,
                    binder.span(),
                    "inside its own definition, a name has one type"));
      }
    }
    names.forEach(state.scope()::bind);
    bodies.forEach(Runnable::run);
    return opened.generalise(names, Effect.SKIP, true);
  }

  /** A {@code let} whose value is being checked, one level in. */
  private final class Opened {
    final Statement statement;
    final int fieldIndexes = state.fieldIndexes.mark();
    final int eventFields = state.eventFields.mark();
    final int types = state.typeArguments.mark();

    Opened(Statement statement) {
      this.statement = statement;
      state.level++;
    }

    TypedStatement generalise(
        Map<Pattern.Variable, Type> names, Effect evaluation, boolean isValue) {
      state.level--;
      names.keySet().forEach(state.joinPoints::share);
      GeneralisedLet definition =
          new GeneralisedLet(state.level, List.copyOf(names.values()), evaluation, isValue);
      SchemeConstraints constraints =
          state
              .fieldIndexes
              .generalise(
                  fieldIndexes, statement, List.copyOf(names.keySet()), definition.generalised())
              .and(state.eventFields.generalise(eventFields, definition.generalised()))
              .and(
                  state.typeArguments.generalise(
                      types, statement, List.copyOf(names.keySet()), definition.generalised()));
      names.forEach(
          (binder, type) -> state.scope().bind(binder, definition.scheme(type), constraints));
      return new TypedStatement(definition.evaluation(), null, names);
    }
  }

  private String name(Pattern.Variable binder) {
    return state.scope().unit.qualify(binder.name());
  }

  /** Lets a function or a variation know its name, for histories and rejections to call it by. */
  private Typed named(Expr value, @Nullable String name) {
    if (value instanceof Expr.Lambda lambda) {
      return Typed.pure(function(lambda, name));
    }
    return value instanceof Expr.Variation variation
        ? Typed.pure(contextRules.variation(variation, name))
        : infer.apply(value);
  }

  /** A value has no effect and cannot fail, so it may be computed again for other indexes. */
  private boolean isValue(Expr expr) {
    if (expr instanceof Expr.Tuple tuple) {
      return tuple.items().stream().allMatch(this::isValue);
    } else if (expr instanceof Expr.ListOf list) {
      return list.items().stream().allMatch(this::isValue);
    } else if (expr instanceof Expr.RecordOf record) {
      return record.fields().stream().allMatch(field -> isValue(field.value()));
    } else if (expr instanceof Expr.Extend extend) {
      return isValue(extend.record()) && isValue(extend.field().value());
    } else if (expr instanceof Expr.Modify modify) {
      return isValue(modify.record()) && isValue(modify.field().value());
    } else if (expr instanceof Expr.Remove remove) {
      return isValue(remove.record());
    } else if (expr instanceof Expr.Select select) {
      return isValue(select.record());
    } else if (expr instanceof Expr.Annotated annotated) {
      return isValue(annotated.value());
    } else if (expr instanceof Expr.Binary binary) {
      boolean builds =
          binary.operator() == Operator.CONS || binary.operator() == Operator.JOIN_VARIATIONS;
      return builds && isValue(binary.left()) && isValue(binary.right());
    } else if (expr instanceof Expr.Apply apply) {
      return apply.function() instanceof Expr.Use use
          && state.symbols.get(use.name()) instanceof Symbol.Constructor
          && apply.arguments().stream().allMatch(this::isValue);
    }
    return expr instanceof Expr.Lambda
        || expr instanceof Expr.Variation
        || expr instanceof Expr.Use
        || expr instanceof Expr.Scalar;
  }

  Type function(Expr.Lambda lambda, @Nullable String name) {
    Signature signature = new Signature(lambda);
    signature.checkBody(name);
    return signature.type;
  }

  /** A function's type before its body is checked. Only its last argument has an effect. */
  private final class Signature {
    final Expr.Lambda lambda;
    final Map<Pattern.Variable, Type> parameters = new LinkedHashMap<>();
    final Type result = state.fresh();
    final Effect.Variable history = new Effect.Variable(state.level);
    final Type type;
    final UnaryOperator<Effect> advised;

    Signature(Expr.Lambda lambda) {
      this.lambda = lambda;
      Deque<Type> reversed = new ArrayDeque<>();
      for (Pattern parameter : lambda.parameters()) {
        reversed.push(state.fresh());
        parameters.putAll(patterns.irrefutable(parameter, reversed.element()));
      }
      List<Type> taken = new ArrayList<>(reversed);
      Collections.reverse(taken);
      this.advised = state.joinPoints.enter(lambda, taken, result);
      Type arrows = Type.function(reversed.pop(), result, history);
      for (Type parameter : reversed) {
        arrows = Type.function(parameter, arrows, state.effect(Effect.SKIP));
      }
      this.type = arrows;
    }

    void checkBody(@Nullable String name) {
      Typed body = state.scope().with(parameters, () -> infer.apply(lambda.body()));
      state.expect(
          body.type(),
          result,
          resultSpan(lambda.body()),
          "a function's recursive calls give what its body does");
      Effect whole = advised.apply(body.effect());
      history.include(name == null ? whole : Effect.of(new EffectKind.Function(name), whole));
    }
  }
}
