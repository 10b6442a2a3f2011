package coda.vm.lower;

import coda.context.Span;
import coda.lang.code.Symbol;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreOperator;
import coda.lang.core.CoreStatement;
import coda.lang.core.CoreVisitor;
import coda.lang.core.FieldOffset;
import coda.lang.core.TypeRep;
import coda.vm.exec.CallNode;
import coda.vm.exec.DispatchNodes;
import coda.vm.exec.FieldNodes;
import coda.vm.exec.FunctionValue;
import coda.vm.exec.InstantiateNode;
import coda.vm.exec.ItemsNode;
import coda.vm.exec.MatchArms;
import coda.vm.exec.Node;
import coda.vm.exec.OperatorNodes;
import coda.vm.exec.PatternMatcher;
import coda.vm.exec.PointcutValue;
import coda.vm.exec.Routine;
import coda.vm.exec.SelfTailCall;
import coda.vm.exec.UpdateNodes;
import coda.vm.natives.Native;
import coda.vm.values.DataValue;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lowers the expressions in one kind of position: tail, or not. So {@link #visit} lowers a part
 * that has the position of the whole, and {@link #operand} a part that is never in tail position.
 */
final class ExpressionLowering implements CoreVisitor<Node> {
  private final Lowering lowering;
  private final boolean tail;

  ExpressionLowering(Lowering lowering, boolean tail) {
    this.lowering = lowering;
    this.tail = tail;
  }

  private Node operand(CoreExpr expr) {
    return lowering.lower(expr, false);
  }

  @Override
  public Node visitLiteral(CoreExpr.Literal expr) {
    return new Node.Literal(expr.value());
  }

  @Override
  public Node visitVariable(CoreExpr.Variable expr) {
    return lowering.variables.read(expr.binder());
  }

  @Override
  public Node visitInstantiate(CoreExpr.Instantiate expr) {
    Node generic = lowering.variables.read(expr.generic());
    List<Node> arguments =
        Stream.concat(
                expr.offsets().stream().map(this::offset),
                expr.types().stream().map(lowering::type))
            .toList();
    Stream<Binder> read =
        Stream.concat(
            expr.offsets().stream().flatMap(offset -> offset.variables().stream()),
            expr.types().stream().flatMap(TypeRep::variables));
    return new InstantiateNode(
        generic, arguments, read.noneMatch(lowering.variables.frame()::isLocal));
  }

  private Node offset(FieldOffset offset) {
    return offset.variables().isEmpty()
        ? new Node.Literal(offset.constant())
        : lowering.position(offset)::in;
  }

  @Override
  public Node visitBuiltin(CoreExpr.Builtin expr) {
    Native function =
        expr.symbol() instanceof Symbol.Constructor constructor
            ? (arguments, io) -> new DataValue(constructor, arguments[0])
            : lowering.natives.apply(expr.symbol());
    return new Node.Literal(new FunctionValue.Builtin(expr.arity(), function));
  }

  @Override
  public Node visitLambda(CoreExpr.Lambda expr) {
    return lowering.closures.lower(expr);
  }

  @Override
  public Node visitCall(CoreExpr.Call expr) {
    Node function = operand(expr.function());
    List<Node> arguments = lowering.lowerAll(expr.arguments());
    Routine self = tail ? lowering.closures.selfCallTarget(expr) : null;
    return self != null
        ? SelfTailCall.of(self, arguments, expr.span())
        : CallNode.of(function, arguments, tail, expr.span());
  }

  /** In tail position, the return from the enclosing call ends the block's {@code dlet}s. */
  @Override
  public Node visitBlock(CoreExpr.Block expr) {
    List<Node> steps =
        expr.statements().stream()
            .map(statement -> lowering.statements.lower(statement, false))
            .toList();
    Node block = Node.sequence(steps, visit(expr.result()));
    boolean hasDlet = expr.statements().stream().anyMatch(CoreStatement.Dlet.class::isInstance);
    return hasDlet && !tail ? DispatchNodes.restoringDlets(block) : block;
  }

  /** A chain becomes a match, whose arms form a balanced tree and so take little stack. */
  @Override
  public Node visitIf(CoreExpr.If expr) {
    List<Node> conditions =
        expr.branches().stream().map(branch -> operand(branch.condition())).toList();
    List<Node> bodies = new ArrayList<>();
    expr.branches().forEach(branch -> bodies.add(visit(branch.body())));
    bodies.add(visit(expr.otherwise()));
    if (conditions.size() == 1) {
      return new Node.If(conditions.get(0), bodies.get(0), bodies.get(1));
    }
    List<PatternMatcher> tests =
        Stream.concat(
                conditions.stream().map(PatternMatcher.When::new),
                Stream.of(PatternMatcher.ANYTHING))
            .toList();
    return new Node.Match(new Node.Literal(Values.UNIT), MatchArms.of(tests, bodies));
  }

  @Override
  public Node visitMatch(CoreExpr.Match expr) {
    return new Node.Match(
        operand(expr.subject()),
        MatchArms.of(
            expr.arms().stream().map(arm -> lowering.patterns.lower(arm.pattern(), false)).toList(),
            expr.arms().stream().map(arm -> visit(arm.body())).toList()));
  }

  @Override
  public Node visitOperation(CoreExpr.Operation expr) {
    List<Node> operands = lowering.lowerAll(expr.operands());
    CoreOperator operator = expr.operator();
    Span span = expr.span();
    return switch (operator) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MOD ->
          new OperatorNodes.Arithmetic(operator, operands.get(0), operands.get(1), span);
      case NEGATE -> new OperatorNodes.Negation(operands.get(0), span);
      case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
          OperatorNodes.comparison(operator, operands.get(0), operands.get(1), span);
      case TUPLE -> OperatorNodes.tuple(operands);
      case LIST -> OperatorNodes.list(operands);
      case CONS -> new Node.Prepend(operands.get(0), operands.get(1));
      case APPEND_LISTS -> OperatorNodes.appendLists(operands.get(0), operands.get(1));
      case APPEND_STRINGS -> OperatorNodes.appendStrings(operands.get(0), operands.get(1));
      case APPEND_VARIATIONS -> OperatorNodes.appendVariations(operands.get(0), operands.get(1));
      case INTERPOLATE -> OperatorNodes.interpolation(operands);
      case EXCEPT -> OperatorNodes.except(operands.get(0), operands.get(1));
      case TELL -> UpdateNodes.tell(operands.get(0));
      case RETRACT -> UpdateNodes.retract(operands.get(0));
    };
  }

  @Override
  public Node visitConstruct(CoreExpr.Construct expr) {
    return expr.payload() == null
        ? new Node.Literal(new DataValue(expr.constructor(), Values.UNIT))
        : new Node.Construct(expr.constructor(), operand(expr.payload()));
  }

  @Override
  public Node visitRecordOf(CoreExpr.RecordOf expr) {
    List<CoreExpr.Field> fields = expr.fields();
    return new FieldNodes.Build(
        List.copyOf(fields.stream().map(ExpressionLowering::label).sorted().toList()),
        ItemsNode.of(
            fields.stream().map(field -> operand(field.value())).toList(),
            i -> fields.get(i).offset().constant()));
  }

  /** Labels are interned, which makes it quick for an extension to see that a record has one. */
  private static String label(CoreExpr.Field field) {
    return field.label().intern();
  }

  @Override
  public Node visitSelect(CoreExpr.Select expr) {
    return new FieldNodes.Select(operand(expr.record()), lowering.position(expr.offset()));
  }

  @Override
  public Node visitExtend(CoreExpr.Extend expr) {
    return new FieldNodes.Extend(
        operand(expr.record()),
        expr.record() instanceof CoreExpr.Extend,
        lowering.position(expr.field().offset()),
        label(expr.field()),
        operand(expr.field().value()));
  }

  @Override
  public Node visitRemove(CoreExpr.Remove expr) {
    return FieldNodes.remove(operand(expr.record()), lowering.position(expr.offset()));
  }

  @Override
  public Node visitVariation(CoreExpr.Variation expr) {
    return lowering.closures.lower(expr);
  }

  @Override
  public Node visitDispatch(CoreExpr.Dispatch expr) {
    return DispatchNodes.dispatch(
        operand(expr.variation()), operand(expr.argument()), tail, expr.span());
  }

  @Override
  public Node visitAdapt(CoreExpr.Adapt expr) {
    return DispatchNodes.adapt(lowering.lowerCases(expr.cases(), tail), expr.span());
  }

  @Override
  public Node visitProceed(CoreExpr.Proceed expr) {
    return DispatchNodes.proceed(lowering.variables.read(expr.continuation()), tail, expr.span());
  }

  @Override
  public Node visitParameter(CoreExpr.Parameter expr) {
    lowering.variables.graph.usesParameter(expr.name());
    return DispatchNodes.parameter(lowering.parameterIndex(expr.name()), tail, expr.span());
  }

  @Override
  public Node visitFor(CoreExpr.For expr) {
    return lowering.guarded(expr.each(), false).loop();
  }

  @Override
  public Node visitFactOf(CoreExpr.FactOf expr) {
    lowering.variables.graph.use().facts().add(expr.atom());
    return UpdateNodes.fact(expr.atom(), lowering.lowerAll(expr.splices()));
  }

  @Override
  public Node visitRetractAll(CoreExpr.RetractAll expr) {
    lowering.variables.graph.use().patterns().add(expr.atom());
    return UpdateNodes.retractAll(expr.atom(), lowering.lowerAll(expr.splices()));
  }

  @Override
  public Node visitScoped(CoreExpr.Scoped expr) {
    return UpdateNodes.scoped(expr.tell(), operand(expr.fact()), operand(expr.body()));
  }

  @Override
  public Node visitEmit(CoreExpr.Emit expr) {
    return UpdateNodes.emit(
        expr.event(),
        expr.offsets().stream().map(lowering::position).toList(),
        operand(expr.record()));
  }

  @Override
  public Node visitPointcut(CoreExpr.Pointcut expr) {
    return new Node.Literal(new PointcutValue(expr.functions(), expr.allBut()));
  }

  @Override
  public Node visitTypeValue(CoreExpr.TypeValue expr) {
    return lowering.type(expr.type());
  }
}
