package coda.lang.infer;

import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.syntax.Expr;
import coda.lang.types.ScalarType;
import coda.lang.types.Subtyping;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypePrinter;
import coda.support.Prose;
import java.util.List;
import java.util.function.Function;

/** The typing rules of calls and operators. */
final class OperatorRules {
  private final InferenceState state;
  private final Function<Expr, Typed> infer;

  OperatorRules(InferenceState state, Function<Expr, Typed> infer) {
    this.state = state;
    this.infer = infer;
  }

  /** Returns the result and the latent history of applying a function to one argument. */
  Typed call(Type callee, Span calleeSpan, Type argument, Span argumentSpan) {
    Type.Applied function = Subtyping.asApplication(callee, TypeConstructor.Builtin.FUNCTION);
    if (function == null) {
      boolean variation =
          ((Type.Applied) callee.resolved()).constructor() == TypeConstructor.Builtin.VARIATION;
      state.diagnostics.error(
          "type-mismatch",
          calleeSpan,
          "this is given an argument, but its type is "
              + Prose.shortened(TypePrinter.forMessage().print(callee), 200),
          variation
              ? "run a variation with `#(v, argument)`"
              : "is there an argument too many, or a `;` or brackets missing?");
      return Typed.pure(state.fresh());
    }
    String name = Prose.shortened(calleeSpan.text().lines().findFirst().orElse(""), 40);
    state.expect(argument, function.argument(0), argumentSpan, "pass what `" + name + "` takes");
    return new Typed(function.argument(1), function.effect());
  }

  Typed negate(Expr.Negate expr) {
    Typed operand = infer.apply(expr.operand());
    ScalarType scalarType = number();
    state.expectScalar(
        operand.type(), scalarType, expr.operand().span(), "`-` takes an int or a float");
    return new Typed(state.computedScalar(scalarType), operand.effect());
  }

  Typed binary(Expr.Binary expr) {
    Typed left = infer.apply(expr.left());
    Typed right = infer.apply(expr.right());
    Operands operands = new Operands(expr, left.type(), right.type());
    Effect both = Effect.sequence(left.effect(), right.effect());
    return switch (expr.operator()) {
      case PIPE -> {
        Typed call = call(right.type(), expr.right().span(), left.type(), expr.left().span());
        yield new Typed(call.type(), Effect.sequence(both, call.effect()));
      }
      case AND, OR ->
          new Typed(
              operands.bothFlowTo(Type.bool(), "takes two bools"),
              Effect.sequence(left.effect(), Effect.choice(List.of(Effect.SKIP, right.effect()))));
      case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
          new Typed(operands.comparison(), both);
      case CONS -> new Typed(operands.cons(), both);
      case JOIN_LISTS ->
          new Typed(
              operands.bothFlowTo(Type.list(state.fresh()), "joins two lists of one type"), both);
      case JOIN_STRINGS ->
          new Typed(operands.scalars(ScalarType.of(ColumnType.STRING), "joins two strings"), both);
      case JOIN_VARIATIONS -> new Typed(operands.append(), both);
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MOD ->
          new Typed(
              operands.scalars(number(), "takes two ints or two floats; `^` joins strings"), both);
    };
  }

  private ScalarType number() {
    ScalarType scalarType = ScalarType.number();
    state.arithmeticTypes.add(scalarType);
    return scalarType;
  }

  /** The two sides of one operation. Each method checks them, and returns the result's type. */
  private final class Operands {
    final Expr.Binary expr;
    final Type left;
    final Type right;

    Operands(Expr.Binary expr, Type left, Type right) {
      this.expr = expr;
      this.left = left;
      this.right = right;
    }

    String help(String rule) {
      return "`" + expr.operator().symbol + "` " + rule;
    }

    Type bothFlowTo(Type result, String rule) {
      state.expect(left, result, expr.left().span(), help(rule));
      state.expect(right, result, expr.right().span(), help(rule));
      return result;
    }

    Type scalars(ScalarType scalarType, String rule) {
      state.expectScalar(left, scalarType, expr.left().span(), help(rule));
      state.expectScalar(right, scalarType, expr.right().span(), help(rule));
      return state.computedScalar(scalarType);
    }

    /**
     * Checks first the side whose shape is known. The other side then gets that shape, but not its
     * values.
     */
    Type comparison() {
      Type common = state.fresh();
      String rule = "compares two values of one type";
      if (left.resolved() instanceof Type.Variable) {
        state.expect(right, common, expr.right().span(), help(rule));
        state.expect(left, common, expr.left().span(), help(rule));
      } else {
        bothFlowTo(common, rule);
      }
      state.comparisons.put(expr.span(), common);
      return Type.bool();
    }

    Type cons() {
      Type item = state.fresh();
      String help = help("puts an item before a list of its type");
      state.expect(left, item, expr.left().span(), help);
      state.expect(right, Type.list(item), expr.right().span(), help);
      return Type.list(item);
    }

    Type append() {
      Type.Applied result = Type.Applied.fresh(TypeConstructor.Builtin.VARIATION, state.level);
      Effect.Variable first = new Effect.Variable(state.level);
      Effect.Variable second = new Effect.Variable(state.level);
      Effect.Variable later = result.effects().get(1);

      // A proceed in the left operand runs the cases of the right one, and gets their results.

      Type toLeft = state.fresh();
      int errors = state.diagnostics.errorCount();
      expectVariation(
          left,
          expr.left().span(),
          List.of(result.argument(0), result.argument(1), toLeft),
          first,
          state.effectVariable(Effect.of(EffectKind.Plain.APPEND, second, later)));
      expectVariation(
          right,
          expr.right().span(),
          List.of(result.argument(0), result.argument(1), result.argument(2)),
          second,
          later);
      if (state.diagnostics.errorCount() == errors) {
        for (Type given :
            List.of(result.argument(2), ((Type.Applied) right.resolved()).argument(1))) {
          state.expect(
              given, toLeft, expr.right().span(), help("joins two variations of one type"));
        }
      }
      result.effect().include(Effect.of(EffectKind.Plain.APPEND, first, second));
      return result;
    }

    private void expectVariation(
        Type operand,
        Span span,
        List<Type> arguments,
        Effect.Variable cases,
        Effect.Variable later) {
      state.expect(
          operand,
          new Type.Applied(TypeConstructor.Builtin.VARIATION, arguments, List.of(cases, later)),
          span,
          help("joins two variations of one type; `@` joins lists, and `^` strings"));
    }
  }
}
