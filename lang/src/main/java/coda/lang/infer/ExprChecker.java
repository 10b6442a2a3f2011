package coda.lang.infer;

import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.types.DataType;
import coda.lang.types.ScalarType;
import coda.lang.types.Type;
import coda.lang.types.TypedStatement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Infers the type and the effect of each expression. Effects are sequenced in the order of
 * evaluation.
 *
 * <p>The rules of the plain ML constructs are here. The others are delegated to the class of their
 * feature.
 */
final class ExprChecker implements Expr.Visitor<Typed> {
  private final InferenceState state;
  private final PatternChecker patterns;
  private final OperatorRules operators;
  private final ContextRules contextRules;
  private final RecordRules records;
  private final PointcutRules pointcuts;
  private final TypecaseRules typecases;
  final AdviceRules adviceRules;
  final BindingRules bindings;

  ExprChecker(InferenceState state) {
    this.state = state;
    this.patterns = new PatternChecker(state);
    this.operators = new OperatorRules(state, this::infer);
    this.contextRules = new ContextRules(state, patterns, this::infer);
    this.records = new RecordRules(state, this::infer);
    this.pointcuts = new PointcutRules(state, this::infer);
    this.typecases = new TypecaseRules(state, patterns, pointcuts, this::infer);
    this.adviceRules = new AdviceRules(state, typecases, contextRules, pointcuts);
    this.bindings = new BindingRules(state, patterns, contextRules, adviceRules, this::infer);
  }

  Typed infer(Expr expr) {
    Typed typed = expr.accept(this);
    return adviceRules.returnsInputUnchanged(expr) ? Typed.pure(state.fresh()) : typed;
  }

  /** Checks an expression against an expected type, and returns its effect. */
  private Effect check(Expr expr, Type expected, String help) {
    Typed typed = infer(expr);
    state.expect(typed.type(), expected, BindingRules.resultSpan(expr), help);
    return typed.effect();
  }

  @Override
  public Typed visitScalar(Expr.Scalar expr) {
    return Typed.pure(state.literalType(expr.value()));
  }

  @Override
  public Typed visitInterpolation(Expr.Interpolation expr) {
    List<Effect> parts = expr.parts().stream().map(part -> infer(part).effect()).toList();
    return new Typed(
        state.computedScalar(ScalarType.of(ColumnType.STRING)), Effect.sequence(parts));
  }

  @Override
  public Typed visitTuple(Expr.Tuple expr) {
    List<Typed> items = expr.items().stream().map(this::infer).toList();
    return new Typed(
        Type.tuple(items.stream().map(Typed::type).toList()),
        Effect.sequence(items.stream().map(Typed::effect).toList()));
  }

  @Override
  public Typed visitListOf(Expr.ListOf expr) {
    Type item = state.fresh();
    List<Effect> items = new ArrayList<>();
    expr.items().forEach(each -> items.add(check(each, item, "the items of a list have one type")));
    return new Typed(Type.list(item), Effect.sequence(items));
  }

  @Override
  public Typed visitUse(Expr.Use expr) {
    Name name = expr.name();
    if (state.scope().isConstructor(name)) {
      DataType.Constructor constructor = state.scope().constructor(name);
      return Typed.pure(constructor == null ? state.fresh() : state.instantiate(name, constructor));
    }
    Scope.Value value = state.scope().value(name);
    if (value == null) {
      return Typed.pure(state.fresh());
    }
    state.symbols.put(name, value.symbol());
    Map<Type.Variable, Type> substitution = new HashMap<>();
    Type type = value.scheme().instantiate(state.level, substitution);
    value.constraints().instantiate(name, substitution);
    return Typed.pure(type);
  }

  @Override
  public Typed visitParameter(Expr.Parameter expr) {
    return new Typed(
        state.parameterType(expr.name()), Effect.of(new EffectKind.Use(expr.name(), expr.span())));
  }

  @Override
  public Typed visitLambda(Expr.Lambda expr) {
    return Typed.pure(bindings.function(expr, null));
  }

  @Override
  public Typed visitApply(Expr.Apply expr) {
    Typed callee = infer(expr.function());
    Span span = expr.function().span();
    for (Expr argument : expr.arguments()) {
      Typed actual = infer(argument);
      Typed call =
          operators.call(callee.type(), span.withBrackets(), actual.type(), argument.span());
      callee =
          new Typed(call.type(), Effect.sequence(callee.effect(), actual.effect(), call.effect()));
      span = span.to(argument.span());
    }
    return callee;
  }

  @Override
  public Typed visitBinary(Expr.Binary expr) {
    return operators.binary(expr);
  }

  @Override
  public Typed visitNegate(Expr.Negate expr) {
    return operators.negate(expr);
  }

  /** The history is H₁·(H₂ + H₃), where H₃ holds the rest of the chain. */
  @Override
  public Typed visitIf(Expr.If expr) {
    Expr otherwise = expr.otherwise();
    Type result = otherwise == null ? Type.unit() : state.fresh();
    String help =
        otherwise == null
            ? "an `if` with no `else` gives unit"
            : "the branches of an `if` have one type";
    List<Effect> conditions = new ArrayList<>();
    List<Effect> bodies = new ArrayList<>();
    for (Expr.Branch branch : expr.branches()) {
      conditions.add(check(branch.condition(), Type.bool(), "a condition is a bool"));
      bodies.add(check(branch.body(), result, help));
    }
    List<Effect> options =
        new ArrayList<>(List.of(otherwise == null ? Effect.SKIP : check(otherwise, result, help)));
    for (int i = bodies.size() - 1; i >= 0; i--) {
      options.add(bodies.get(i));
      if (i == 0 || !conditions.get(i).equals(Effect.SKIP)) {
        Collections.reverse(options);
        options =
            new ArrayList<>(List.of(Effect.sequence(conditions.get(i), Effect.choice(options))));
      }
    }
    return new Typed(result, options.get(0));
  }

  @Override
  public Typed visitMatch(Expr.Match expr) {
    Typed subject = infer(expr.subject());
    Type result = state.fresh();
    Iterator<Map<Pattern.Variable, Type>> bound = patterns.arms(expr, subject.type()).iterator();
    List<Effect> arms = new ArrayList<>();
    for (Expr.Arm arm : expr.arms()) {
      arms.add(
          state
              .scope()
              .withVariables(
                  bound.next(),
                  () -> check(arm.body(), result, "the cases of a `match` have one type")));
    }
    return new Typed(result, Effect.sequence(subject.effect(), Effect.choice(arms)));
  }

  @Override
  public Typed visitBlock(Expr.Block expr) {
    return state.scope().nested(() -> block(expr));
  }

  private Typed block(Expr.Block expr) {
    List<TypedStatement> steps = new ArrayList<>();
    expr.statements().forEach(statement -> steps.add(bindings.statement(statement)));
    Typed result = infer(expr.result());
    return new Typed(result.type(), TypedStatement.sequence(steps, result.effect()));
  }

  @Override
  public Typed visitAnnotated(Expr.Annotated expr) {
    Type annotation = TypeReader.annotation(state, expr.type());
    return new Typed(
        annotation, check(expr.value(), annotation, "correct the annotation, or the value"));
  }

  @Override
  public Typed visitVariation(Expr.Variation expr) {
    return Typed.pure(contextRules.variation(expr, null));
  }

  @Override
  public Typed visitDispatch(Expr.Dispatch expr) {
    return contextRules.dispatch(expr);
  }

  @Override
  public Typed visitFor(Expr.For expr) {
    Effect each =
        contextRules.checkCase(
            expr.each(), Type.unit(), "the body of a `for` gives unit; drop a value with `ignore`");
    return new Typed(Type.unit(), Effect.of(new EffectKind.Loop(expr.span()), each));
  }

  @Override
  public Typed visitFactOf(Expr.FactOf expr) {
    return contextRules.fact(expr, true);
  }

  @Override
  public Typed visitUpdate(Expr.Update expr) {
    return contextRules.update(expr);
  }

  @Override
  public Typed visitRecordOf(Expr.RecordOf expr) {
    return records.build(expr);
  }

  @Override
  public Typed visitSelect(Expr.Select expr) {
    return records.select(expr);
  }

  @Override
  public Typed visitModify(Expr.Modify expr) {
    return records.modify(expr);
  }

  @Override
  public Typed visitExtend(Expr.Extend expr) {
    return records.extend(expr);
  }

  @Override
  public Typed visitRemove(Expr.Remove expr) {
    return records.remove(expr);
  }

  @Override
  public Typed visitEmit(Expr.Emit expr) {
    return state.events.emit(expr, infer(expr.value()));
  }

  @Override
  public Typed visitScoped(Expr.Scoped expr) {
    return contextRules.scoped(expr);
  }

  @Override
  public Typed visitProceed(Expr.Proceed expr) {
    return contextRules.proceed(expr);
  }

  @Override
  public Typed visitPointcutOf(Expr.PointcutOf expr) {
    return pointcuts.value(expr);
  }

  @Override
  public Typed visitTypecase(Expr.Typecase expr) {
    return typecases.typecase(expr);
  }

  @Override
  public Typed visitStackcase(Expr.Stackcase expr) {
    return typecases.stackcase(expr);
  }
}
