package coda.lang.elaborate;

import coda.context.Span;
import coda.context.syntax.Term;
import coda.lang.code.Code;
import coda.lang.code.Symbol;
import coda.lang.code.Weaving;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreOperator;
import coda.lang.core.CorePattern;
import coda.lang.core.CoreStatement;
import coda.lang.core.FieldOffset;
import coda.lang.core.GuardedCase;
import coda.lang.core.JoinPoint;
import coda.lang.core.TypeRep;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Pointcut;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Elaborates expressions. The comment on a method gives its rule, where that removes some sugar.
 */
final class ExprElaborator implements Expr.Visitor<CoreExpr> {
  final PatternElaborator patterns;
  final StatementElaborator statements;
  private final Code code;
  private final Resolver resolver;

  ExprElaborator(Code code) {
    this.code = code;
    this.resolver = new Resolver(code);
    this.patterns = new PatternElaborator(code, resolver);
    this.statements = new StatementElaborator(code, resolver, patterns, this);
  }

  CoreExpr elaborate(Expr expr) {
    return expr.accept(this);
  }

  private List<CoreExpr> elaborateAll(List<Expr> expressions) {
    return expressions.stream().map(this::elaborate).toList();
  }

  GuardedCase guarded(Expr.Case each) {
    return new GuardedCase(
        code.typed(each.goal()),
        elaborateAll(each.splices()),
        each.binders().stream()
            .map(
                output ->
                    new GuardedCase.Output(resolver.binder(output), code.floats().contains(output)))
            .toList(),
        elaborate(each.body()));
  }

  private List<GuardedCase> cases(Expr.Variation variation) {
    return variation.cases().stream().map(this::guarded).toList();
  }

  private CoreExpr operation(CoreOperator operator, Span span, Expr... operands) {
    return new CoreExpr.Operation(operator, elaborateAll(List.of(operands)), span);
  }

  @Override
  public CoreExpr visitScalar(Expr.Scalar expr) {
    return new CoreExpr.Literal(expr.value(), expr.span());
  }

  @Override
  public CoreExpr visitInterpolation(Expr.Interpolation expr) {
    return new CoreExpr.Operation(
        CoreOperator.INTERPOLATE, elaborateAll(expr.parts()), expr.span());
  }

  @Override
  public CoreExpr visitTuple(Expr.Tuple expr) {
    return new CoreExpr.Operation(CoreOperator.TUPLE, elaborateAll(expr.items()), expr.span());
  }

  @Override
  public CoreExpr visitListOf(Expr.ListOf expr) {
    return new CoreExpr.Operation(CoreOperator.LIST, elaborateAll(expr.items()), expr.span());
  }

  @Override
  public CoreExpr visitUse(Expr.Use expr) {
    Symbol symbol = code.symbolOf(expr.name());
    Span span = expr.span();
    if (symbol instanceof Symbol.Constructor constructor) {
      return constructor.hasPayload()
          ? new CoreExpr.Builtin(constructor, 1, span)
          : new CoreExpr.Construct(constructor, null, span);
    } else if (symbol instanceof Symbol.Primitive primitive) {
      return new CoreExpr.Builtin(primitive, primitive.arity(), span);
    } else if (symbol instanceof Symbol.Extern extern) {
      return new CoreExpr.Builtin(extern, extern.parameters().size(), span);
    }
    Binder binder = resolver.binder(expr.name());
    List<FieldOffset> offsets = resolver.offsetArguments(expr.name());
    List<TypeRep> types = resolver.typeArguments(expr.name());
    return offsets.isEmpty() && types.isEmpty()
        ? new CoreExpr.Variable(binder, span)
        : new CoreExpr.Instantiate(binder, offsets, types, span);
  }

  @Override
  public CoreExpr visitParameter(Expr.Parameter expr) {
    return new CoreExpr.Parameter(expr.name(), expr.span());
  }

  /** {@code fun (a, b) -> e} is {@code fun argument -> let (a, b) = argument in e}. */
  @Override
  public CoreExpr visitLambda(Expr.Lambda expr) {
    List<Binder> parameters = new ArrayList<>();
    List<CoreStatement> prologue = new ArrayList<>();
    for (Pattern written : expr.parameters()) {
      CorePattern pattern = patterns.elaborate(written);
      if (pattern instanceof CorePattern.Bind bind) {
        parameters.add(bind.binder());
      } else {
        Binder argument = resolver.fresh("argument", written.span());
        parameters.add(argument);
        if (!isWildcardOrUnit(pattern)) {
          prologue.add(
              new CoreStatement.Let(pattern, new CoreExpr.Variable(argument, written.span())));
        }
      }
    }
    CoreExpr body = elaborate(expr.body());
    return new CoreExpr.Lambda(
        List.copyOf(parameters),
        prologue.isEmpty() ? body : new CoreExpr.Block(List.copyOf(prologue), body, expr.span()),
        joinPoint(expr),
        expr.span());
  }

  private static boolean isWildcardOrUnit(CorePattern pattern) {
    return pattern instanceof CorePattern.Wildcard
        || (pattern instanceof CorePattern.Tuple tuple && tuple.items().isEmpty());
  }

  private @Nullable JoinPoint joinPoint(Expr.Lambda lambda) {
    Weaving.JoinPoint point = code.weaving().joinPoints().get(lambda.span());
    return point == null
        ? null
        : new JoinPoint(
            point.id(),
            point.name(),
            resolver.type(point.argument()),
            resolver.type(point.result()),
            point.hasAfter(),
            code.weaving().keepsStack());
  }

  @Override
  public CoreExpr visitApply(Expr.Apply expr) {
    if (expr.function() instanceof Expr.Use use
        && code.symbolOf(use.name()) instanceof Symbol.Constructor constructor
        && expr.arguments().size() == 1) {
      return new CoreExpr.Construct(constructor, elaborate(expr.arguments().get(0)), expr.span());
    }
    return new CoreExpr.Call(
        elaborate(expr.function()), elaborateAll(expr.arguments()), expr.span());
  }

  /** {@code a && b} is {@code if a then b else false}, and {@code ||} likewise. */
  @Override
  public CoreExpr visitBinary(Expr.Binary expr) {
    CoreExpr left = elaborate(expr.left());
    CoreExpr right = elaborate(expr.right());
    Span span = expr.span();
    Function<CoreOperator, CoreExpr> strict =
        operator -> new CoreExpr.Operation(operator, List.of(left, right), span);
    return switch (expr.operator()) {
      case PIPE -> pipe(left, right, span);
      case AND -> conditional(left, right, new CoreExpr.Literal(false, span), span);
      case OR -> conditional(left, new CoreExpr.Literal(true, span), right, span);
      case EQUAL -> strict.apply(CoreOperator.EQUAL);
      case NOT_EQUAL -> strict.apply(CoreOperator.NOT_EQUAL);
      case LESS -> strict.apply(CoreOperator.LESS);
      case AT_MOST -> strict.apply(CoreOperator.AT_MOST);
      case GREATER -> strict.apply(CoreOperator.GREATER);
      case AT_LEAST -> strict.apply(CoreOperator.AT_LEAST);
      case CONS -> strict.apply(CoreOperator.CONS);
      case JOIN_LISTS -> strict.apply(CoreOperator.APPEND_LISTS);
      case JOIN_STRINGS -> strict.apply(CoreOperator.APPEND_STRINGS);
      case JOIN_VARIATIONS -> strict.apply(CoreOperator.APPEND_VARIATIONS);
      case ADD -> strict.apply(CoreOperator.ADD);
      case SUBTRACT -> strict.apply(CoreOperator.SUBTRACT);
      case MULTIPLY -> strict.apply(CoreOperator.MULTIPLY);
      case DIVIDE -> strict.apply(CoreOperator.DIVIDE);
      case MOD -> strict.apply(CoreOperator.MOD);
    };
  }

  /** {@code a |> f} is {@code let piped = a in f piped}, so that {@code a} is evaluated first. */
  private CoreExpr pipe(CoreExpr argument, CoreExpr function, Span span) {
    Binder piped = resolver.fresh("piped", argument.span());
    return let(
        piped,
        argument,
        new CoreExpr.Call(function, List.of(new CoreExpr.Variable(piped, argument.span())), span));
  }

  private static CoreExpr let(Binder binder, CoreExpr value, CoreExpr body) {
    return new CoreExpr.Block(
        List.of(new CoreStatement.Let(new CorePattern.Bind(binder), value)), body, body.span());
  }

  private static CoreExpr conditional(
      CoreExpr condition, CoreExpr then, CoreExpr otherwise, Span span) {
    return new CoreExpr.If(List.of(new CoreExpr.Branch(condition, then)), otherwise, span);
  }

  @Override
  public CoreExpr visitNegate(Expr.Negate expr) {
    return operation(CoreOperator.NEGATE, expr.span(), expr.operand());
  }

  /** A missing {@code else} gives unit. */
  @Override
  public CoreExpr visitIf(Expr.If expr) {
    return new CoreExpr.If(
        expr.branches().stream()
            .map(
                branch ->
                    new CoreExpr.Branch(elaborate(branch.condition()), elaborate(branch.body())))
            .toList(),
        expr.otherwise() == null
            ? operation(CoreOperator.TUPLE, expr.span())
            : elaborate(expr.otherwise()),
        expr.span());
  }

  @Override
  public CoreExpr visitMatch(Expr.Match expr) {
    return new CoreExpr.Match(
        elaborate(expr.subject()),
        expr.arms().stream()
            .map(arm -> new CoreExpr.Arm(patterns.elaborate(arm.pattern()), elaborate(arm.body())))
            .toList(),
        expr.span());
  }

  @Override
  public CoreExpr visitBlock(Expr.Block expr) {
    return new CoreExpr.Block(
        expr.statements().stream().map(statements::elaborate).toList(),
        elaborate(expr.result()),
        expr.span());
  }

  @Override
  public CoreExpr visitAnnotated(Expr.Annotated expr) {
    return elaborate(expr.value());
  }

  @Override
  public CoreExpr visitVariation(Expr.Variation expr) {
    return new CoreExpr.Variation(
        patterns.elaborate(expr.parameter()),
        expr.proceeds() ? resolver.binder(expr.dispatch()) : null,
        cases(expr),
        expr.span());
  }

  /** The parser writes {@code adapt} as a dispatch of a variation that has the same span. */
  @Override
  public CoreExpr visitDispatch(Expr.Dispatch expr) {
    if (expr.variation() instanceof Expr.Variation written
        && written.span().equals(expr.span())
        && !written.proceeds()) {
      return new CoreExpr.Adapt(cases(written), expr.span());
    }
    return new CoreExpr.Dispatch(
        elaborate(expr.variation()), elaborate(expr.argument()), expr.span());
  }

  @Override
  public CoreExpr visitProceed(Expr.Proceed expr) {
    return new CoreExpr.Proceed(resolver.binder(expr.name()), expr.span());
  }

  @Override
  public CoreExpr visitFor(Expr.For expr) {
    return new CoreExpr.For(guarded(expr.each()), expr.span());
  }

  @Override
  public CoreExpr visitFactOf(Expr.FactOf expr) {
    return new CoreExpr.FactOf(expr.atom(), elaborateAll(expr.splices()), expr.span());
  }

  @Override
  public CoreExpr visitUpdate(Expr.Update expr) {
    if (expr.fact() instanceof Expr.FactOf pattern
        && pattern.atom().arguments().stream().anyMatch(Term.Wildcard.class::isInstance)) {
      return new CoreExpr.RetractAll(pattern.atom(), elaborateAll(pattern.splices()), expr.span());
    }
    return operation(
        expr.tell() ? CoreOperator.TELL : CoreOperator.RETRACT, expr.span(), expr.fact());
  }

  @Override
  public CoreExpr visitScoped(Expr.Scoped expr) {
    return new CoreExpr.Scoped(
        expr.tell(), elaborate(expr.fact()), elaborate(expr.body()), expr.span());
  }

  @Override
  public CoreExpr visitEmit(Expr.Emit expr) {
    return new CoreExpr.Emit(
        (Symbol.Event) code.symbolOf(expr.event()),
        resolver.offsetArguments(expr.event()),
        elaborate(expr.value()),
        expr.span());
  }

  @Override
  public CoreExpr visitRecordOf(Expr.RecordOf expr) {
    return new CoreExpr.RecordOf(expr.fields().stream().map(this::field).toList(), expr.span());
  }

  @Override
  public CoreExpr visitSelect(Expr.Select expr) {
    return new CoreExpr.Select(
        elaborate(expr.record()), expr.label().text(), resolver.offset(expr.label()), expr.span());
  }

  /** {@code modify} differs from {@code with} only in its type. */
  @Override
  public CoreExpr visitModify(Expr.Modify expr) {
    return new CoreExpr.Extend(elaborate(expr.record()), field(expr.field()), expr.span());
  }

  @Override
  public CoreExpr visitExtend(Expr.Extend expr) {
    return new CoreExpr.Extend(elaborate(expr.record()), field(expr.field()), expr.span());
  }

  @Override
  public CoreExpr visitRemove(Expr.Remove expr) {
    return new CoreExpr.Remove(
        elaborate(expr.record()), expr.label().text(), resolver.offset(expr.label()), expr.span());
  }

  private CoreExpr.Field field(Expr.Field field) {
    return new CoreExpr.Field(
        field.label().text(), resolver.offset(field.label()), elaborate(field.value()));
  }

  @Override
  public CoreExpr visitPointcutOf(Expr.PointcutOf expr) {
    return pointcut(expr.pointcut(), expr.span());
  }

  CoreExpr pointcut(Pointcut pointcut, Span span) {
    if (pointcut instanceof Pointcut.Value value) {
      return elaborate(value.variable());
    } else if (pointcut instanceof Pointcut.Except except) {
      return new CoreExpr.Operation(
          CoreOperator.EXCEPT,
          List.of(pointcut(except.kept(), span), pointcut(except.removed(), span)),
          span);
    } else if (pointcut instanceof Pointcut.Named named) {
      return new CoreExpr.Pointcut(
          named.functions().stream()
              .map(name -> resolver.binder(name).span())
              .collect(Collectors.toSet()),
          false,
          span);
    }
    return anyFunction(span);
  }

  private static CoreExpr anyFunction(Span span) {
    return new CoreExpr.Pointcut(Set.of(), true, span);
  }

  /**
   * A {@code typecase} is a match on the subject's type, in which each arm binds the subject again.
   */
  @Override
  public CoreExpr visitTypecase(Expr.Typecase expr) {
    List<CoreExpr.Arm> arms = new ArrayList<>();
    for (Expr.TypeArm arm : expr.arms()) {
      CorePattern test =
          arm.type() == null
              ? CorePattern.Wildcard.INSTANCE
              : new CorePattern.TypeTest(resolver.typeAt(arm.variable().span()));
      arms.add(
          new CoreExpr.Arm(
              test,
              let(
                  resolver.binder(arm.variable()),
                  elaborate(expr.subject()),
                  elaborate(arm.body()))));
    }
    return new CoreExpr.Match(
        new CoreExpr.TypeValue(resolver.typeAt(expr.span()), expr.span()),
        List.copyOf(arms),
        expr.span());
  }

  /** A {@code stackcase} is a match with stack patterns. */
  @Override
  public CoreExpr visitStackcase(Expr.Stackcase expr) {
    List<CoreExpr.Arm> arms = new ArrayList<>();
    for (Expr.StackArm arm : expr.arms()) {
      CorePattern stack =
          new CorePattern.Stack(
              arm.frames().stream().map(probe -> frame(probe.orElse(null), expr.span())).toList(),
              arm.rest() == null ? null : patterns.elaborate(arm.rest()));
      arms.add(new CoreExpr.Arm(stack, elaborate(arm.body())));
    }
    return new CoreExpr.Match(elaborate(expr.subject()), List.copyOf(arms), expr.span());
  }

  private CorePattern.Frame frame(Pointcut.@Nullable Probe probe, Span span) {
    return probe == null
        ? new CorePattern.Frame(anyFunction(span), CorePattern.Wildcard.INSTANCE)
        : new CorePattern.Frame(pointcut(probe.pointcut(), span), patterns.call(probe));
  }
}
