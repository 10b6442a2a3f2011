package coda.lang.infer;

import coda.context.Span;
import coda.context.syntax.Goal;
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

/**
 * The typing rules of {@code let}, {@code let rec}, {@code dlet}, handlers and functions.
 *
 * <p>The right-hand side of a {@code let} is checked one level deeper and then generalised by
 * {@link GeneralisedLet}. Recursion is monomorphic: inside its own definition, a name has one type.
 */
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
          guardedOneLevelIn(dlet.value(), state.parameterType(dlet.parameter()), help),
          dlet.parameter(),
          Map.of());
    }
    return statement instanceof Statement.Let let ? let(let) : letRec((Statement.LetRec) statement);
  }

  /**
   * Checks a case one level deeper. At the top of a file, that keeps a {@code let} inside the case
   * from generalising the {@code 'a} of an annotation.
   */
  private Effect guardedOneLevelIn(Expr.Case guardedCase, Type result, String help) {
    state.level++;
    Effect effect = contextRules.checkCase(guardedCase, result, help);
    state.level--;
    return effect;
  }

  /**
   * Checks a handler. An event handler's pattern matches the event or, with a window, a list of
   * events.
   */
  Effect handler(TopLevelItem.Handler handler) {
    Map<Pattern.Variable, Type> bound = Map.of();
    if (handler.trigger() instanceof HandlerTrigger.OnEvent onEvent) {
      state.level++;
      Type event = state.events.typeOf(onEvent.event(), state.level);
      bound =
          patterns.irrefutable(
              onEvent.pattern(), onEvent.window() == null ? event : Type.list(event));
      state.level--;
    }
    return state
        .scope()
        .withVariables(
            bound,
            () ->
                guardedOneLevelIn(
                    handler.guardedBody(),
                    Type.unit(),
                    "a handler gives unit: drop a value with `ignore`"));
  }

  /** Checks a console expression, and returns its effect as a case that always applies. */
  Effect evaluation(Expr expression, Type result) {
    return guardedOneLevelIn(
        new Expr.Case(Goal.always(expression.span()), List.of(), expression),
        result,
        "an expression may have any type");
  }

  private TypedStatement let(Statement.Let let) {
    OpenLet open = new OpenLet(let);
    if (let.pattern() instanceof Pattern.Variable binder) {
      state.joinPoints.noteDefinition(let.value(), binder, state.scope().file);
    }
    Typed value =
        inferNamed(
            let.value(),
            let.pattern() instanceof Pattern.Variable variable ? qualifiedName(variable) : null);
    Map<Pattern.Variable, Type> names = patterns.irrefutable(let.pattern(), value.type());
    if (let.isGenericEvent()) {
      state.events.defineGeneric((Pattern.Variable) let.pattern(), value.type());
    }
    return open.generalise(names, value.effect(), isSyntacticValue(let.value()));
  }

  private TypedStatement letRec(Statement.LetRec let) {
    OpenLet open = new OpenLet(let);
    patterns.checkDistinct(let.names());
    Map<Pattern.Variable, Type> names = new LinkedHashMap<>();
    List<Runnable> bodies = new ArrayList<>();
    for (int i = 0; i < let.names().size(); i++) {
      Pattern.Variable binder = let.names().get(i);
      Expr value = let.values().get(i);
      state.joinPoints.noteDefinition(value, binder, state.scope().file);
      if (value instanceof Expr.Lambda lambda) {
        FunctionSignature signature = new FunctionSignature(lambda);
        names.put(binder, signature.type);
        bodies.add(() -> signature.checkBody(qualifiedName(binder)));
      } else {
        Type type = state.fresh();
        names.put(binder, type);
        bodies.add(
            () ->
                state.expect(
                    inferNamed(value, qualifiedName(binder)).type(),
                    type,
                    binder.span(),
                    "inside its own definition, a name has one type"));
      }
    }
    names.forEach(state.scope()::bind);
    bodies.forEach(Runnable::run);
    return open.generalise(names, Effect.SKIP, true);
  }

  /** A {@code let} whose value is being checked, one level in. */
  private final class OpenLet {
    final Statement statement;
    final int fieldIndexesMark = state.fieldIndexes.mark();
    final int eventFieldsMark = state.eventFields.mark();
    final int typeArgumentsMark = state.typeArguments.mark();

    OpenLet(Statement statement) {
      this.statement = statement;
      state.level++;
    }

    TypedStatement generalise(
        Map<Pattern.Variable, Type> names, Effect evaluation, boolean isValue) {
      state.level--;
      names.keySet().forEach(state.joinPoints::shareEffects);
      GeneralisedLet definition =
          new GeneralisedLet(state.level, List.copyOf(names.values()), evaluation, isValue);
      SchemeConstraints constraints =
          state
              .fieldIndexes
              .generalise(
                  fieldIndexesMark, statement, List.copyOf(names.keySet()), definition.quantified())
              .and(state.eventFields.generalise(eventFieldsMark, definition.quantified()))
              .and(
                  state.typeArguments.generalise(
                      typeArgumentsMark,
                      statement,
                      List.copyOf(names.keySet()),
                      definition.quantified()));
      names.forEach(
          (binder, type) -> state.scope().bind(binder, definition.scheme(type), constraints));
      return new TypedStatement(definition.evaluation(), null, names);
    }
  }

  private String qualifiedName(Pattern.Variable binder) {
    return state.scope().file.qualify(binder.name());
  }

  /**
   * Infers the type of a value. A function or variation records its name, for histories and
   * messages.
   */
  private Typed inferNamed(Expr value, @Nullable String name) {
    if (value instanceof Expr.Lambda lambda) {
      return Typed.pure(function(lambda, name));
    }
    return value instanceof Expr.Variation variation
        ? Typed.pure(contextRules.variation(variation, name))
        : infer.apply(value);
  }

  /**
   * The value restriction. A syntactic value has no effect and cannot fail, so it is safe to
   * evaluate it again at each use, with that use's field indexes.
   */
  private boolean isSyntacticValue(Expr expr) {
    if (expr instanceof Expr.Tuple tuple) {
      return tuple.items().stream().allMatch(this::isSyntacticValue);
    } else if (expr instanceof Expr.ListOf list) {
      return list.items().stream().allMatch(this::isSyntacticValue);
    } else if (expr instanceof Expr.RecordOf record) {
      return record.fields().stream().allMatch(field -> isSyntacticValue(field.value()));
    } else if (expr instanceof Expr.Extend extend) {
      return isSyntacticValue(extend.record()) && isSyntacticValue(extend.field().value());
    } else if (expr instanceof Expr.Modify modify) {
      return isSyntacticValue(modify.record()) && isSyntacticValue(modify.field().value());
    } else if (expr instanceof Expr.Remove remove) {
      return isSyntacticValue(remove.record());
    } else if (expr instanceof Expr.Select select) {
      return isSyntacticValue(select.record());
    } else if (expr instanceof Expr.Annotated annotated) {
      return isSyntacticValue(annotated.value());
    } else if (expr instanceof Expr.Binary binary) {
      boolean builds =
          binary.operator() == Operator.CONS || binary.operator() == Operator.JOIN_VARIATIONS;
      return builds && isSyntacticValue(binary.left()) && isSyntacticValue(binary.right());
    } else if (expr instanceof Expr.Apply apply) {
      return apply.function() instanceof Expr.Use use
          && state.symbols.get(use.name()) instanceof Symbol.Constructor
          && apply.arguments().stream().allMatch(this::isSyntacticValue);
    }
    return expr instanceof Expr.Lambda
        || expr instanceof Expr.Variation
        || expr instanceof Expr.Use
        || expr instanceof Expr.Scalar;
  }

  Type function(Expr.Lambda lambda, @Nullable String name) {
    FunctionSignature signature = new FunctionSignature(lambda);
    signature.checkBody(name);
    return signature.type;
  }

  /**
   * A function's type, made before its body is checked so that recursive calls can use it. The
   * function is curried, and only the last application has an effect.
   */
  private final class FunctionSignature {
    final Expr.Lambda lambda;
    final Map<Pattern.Variable, Type> parameters = new LinkedHashMap<>();
    final Type result = state.fresh();
    final Effect.Variable latentEffect = new Effect.Variable(state.level);
    final Type type;
    final UnaryOperator<Effect> addAdvice;

    FunctionSignature(Expr.Lambda lambda) {
      this.lambda = lambda;
      Deque<Type> reversed = new ArrayDeque<>();
      for (Pattern parameter : lambda.parameters()) {
        reversed.push(state.fresh());
        parameters.putAll(patterns.irrefutable(parameter, reversed.element()));
      }
      List<Type> parameterTypes = new ArrayList<>(reversed);
      Collections.reverse(parameterTypes);
      this.addAdvice = state.joinPoints.enter(lambda, parameterTypes, result);
      Type arrows = Type.function(reversed.pop(), result, latentEffect);
      for (Type parameter : reversed) {
        arrows = Type.function(parameter, arrows, state.effectVariable(Effect.SKIP));
      }
      this.type = arrows;
    }

    void checkBody(@Nullable String name) {
      Typed body = state.scope().withVariables(parameters, () -> infer.apply(lambda.body()));
      state.expect(
          body.type(),
          result,
          resultSpan(lambda.body()),
          "a function's recursive calls give what its body does");
      Effect latent = addAdvice.apply(body.effect());
      latentEffect.include(
          name == null ? latent : Effect.of(new EffectKind.Function(name), latent));
    }
  }
}
