package coda.vm.lower;

import coda.context.Span;
import coda.context.engine.Transaction;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Term;
import coda.lang.code.Symbol;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Operator;
import coda.lang.syntax.Statement;
import coda.vm.exec.CallNode;
import coda.vm.exec.FunctionValue;
import coda.vm.exec.ItemsNode;
import coda.vm.exec.Machine;
import coda.vm.exec.MatchArms;
import coda.vm.exec.Node;
import coda.vm.exec.OperatorNodes;
import coda.vm.exec.PatternMatcher;
import coda.vm.exec.VariationValue;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lowers the expressions in one kind of position: tail, or not. */
final class ExpressionLowering implements Expr.Visitor<Node> {
  private final Lowering lowering;
  private final boolean tail;

  ExpressionLowering(Lowering lowering, boolean tail) {
    this.lowering = lowering;
    this.tail = tail;
  }

  private Node operand(Expr expr) {
    return lowering.lower(expr, false);
  }

  private static Node constant(Object value) {
    return new Node.Known(value);
  }

  private static Object[] evalAll(List<Node> nodes, Object[] frame) {
    Object[] values = new Object[nodes.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = nodes.get(i).eval(frame);
    }
    return values;
  }

  @Override
  public Node visitScalar(Expr.Scalar expr) {
    return constant(expr.value());
  }

  @Override
  public Node visitInterpolation(Expr.Interpolation expr) {
    List<Node> parts = lowering.lowerAll(expr.parts());
    return frame -> {
      StringBuilder text = new StringBuilder();
      for (Node part : parts) {
        Object value = part.eval(frame);
        String shown = value instanceof String string ? string : Values.show(value);
        Values.beforeText((long) text.length() + shown.length());
        text.append(shown);
      }
      return text.toString();
    };
  }

  @Override
  public Node visitTuple(Expr.Tuple expr) {
    List<Node> items = lowering.lowerAll(expr.items());
    return items.isEmpty()
        ? constant(Values.UNIT)
        : new Node.Tuple(items.size(), ItemsNode.of(items, i -> i));
  }

  @Override
  public Node visitListOf(Expr.ListOf expr) {
    List<Node> items = lowering.lowerAll(expr.items());
    return items.isEmpty()
        ? constant(Cons.EMPTY)
        : frame -> Cons.of(Arrays.asList(evalAll(items, frame)), Cons.EMPTY);
  }

  @Override
  public Node visitUse(Expr.Use expr) {
    Symbol symbol = lowering.code.symbolOf(expr.name());
    if (symbol instanceof Symbol.Variable variable) {
      Node value = lowering.variables.read(variable.binder());
      Node[] passed =
          Stream.concat(
                  lowering.records.argumentsOf(expr.name()),
                  lowering.aspects.argumentsOf(expr.name()))
              .toArray(Node[]::new);
      return passed.length == 0
          ? value
          : new GenericLowering(lowering).use(expr.name(), value, passed);
    }
    if (symbol instanceof Symbol.Constructor constructor) {
      return constant(
          constructor.hasPayload()
              ? new FunctionValue.Builtin(1, a -> new DataValue(constructor, a[0]))
              : new DataValue(constructor, Values.UNIT));
    }
    int arity =
        symbol instanceof Symbol.Extern extern
            ? extern.parameters().size()
            : ((Symbol.Primitive) symbol).arity();
    return constant(new FunctionValue.Builtin(arity, lowering.natives.apply(symbol)));
  }

  @Override
  public Node visitParameter(Expr.Parameter expr) {
    return lowering.dispatches.use(lowering.parameter(expr.name()), tail, expr.span());
  }

  @Override
  public Node visitLambda(Expr.Lambda expr) {
    return lowering.closure(expr);
  }

  @Override
  public Node visitApply(Expr.Apply expr) {
    if (expr.function() instanceof Expr.Use use
        && lowering.code.symbolOf(use.name()) instanceof Symbol.Constructor constructor
        && expr.arguments().size() == 1) {
      return new Node.Construct(constructor, operand(expr.arguments().get(0)));
    }
    return lowering.call(expr, tail);
  }

  @Override
  public Node visitBinary(Expr.Binary expr) {
    Operator operator = expr.operator();
    Node left = operand(expr.left());
    Node right =
        lowering.lower(expr.right(), tail && (operator == Operator.AND || operator == Operator.OR));
    return switch (operator) {
      case PIPE -> pipe(left, right, expr.span());
      case AND -> new Node.If(left, right, constant(false));
      case OR -> new Node.If(left, constant(true), right);
      case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
          OperatorNodes.Comparison.of(operator, left, right, expr.span());
      case CONS -> new Node.Prepend(left, right);
      case JOIN_LISTS ->
          frame -> Cons.of(((Cons) left.eval(frame)).items(), (Cons) right.eval(frame));
      case JOIN_STRINGS -> frame -> concat((String) left.eval(frame), (String) right.eval(frame));
      case JOIN_VARIATIONS ->
          frame ->
              new VariationValue.Appended(
                  (VariationValue) left.eval(frame), (VariationValue) right.eval(frame));
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MOD ->
          new OperatorNodes.Arithmetic(operator, left, right, expr.span());
    };
  }

  private static String concat(String left, String right) {
    Values.beforeText((long) left.length() + right.length());
    return left.concat(right);
  }

  /** The argument is evaluated before the function, and waits in a slot. */
  private Node pipe(Node argument, Node function, Span span) {
    int slot = lowering.variables.slots().newSlot();
    return new Node.Then(
        new Node.Let(new PatternMatcher.Store(slot), argument),
        CallNode.of(lowering.machine, function, List.of(new Node.Slot(slot)), tail, span));
  }

  @Override
  public Node visitNegate(Expr.Negate expr) {
    return OperatorNodes.negation(operand(expr.operand()), expr.span());
  }

  @Override
  public Node visitIf(Expr.If expr) {
    List<Node> conditions = expr.branches().stream().map(b -> operand(b.condition())).toList();
    List<Node> bodies = new ArrayList<>();
    expr.branches().forEach(branch -> bodies.add(branch.body().accept(this)));
    bodies.add(expr.otherwise() == null ? constant(Values.UNIT) : expr.otherwise().accept(this));
    return conditions.size() == 1
        ? new Node.If(conditions.get(0), bodies.get(0), bodies.get(1))
        : firstMatching(
            constant(Values.UNIT),
            Stream.concat(
                    conditions.stream().map(PatternMatcher.When::new),
                    Stream.of(PatternMatcher.ANYTHING))
                .toList(),
            bodies);
  }

  @Override
  public Node visitMatch(Expr.Match expr) {
    return firstMatching(
        operand(expr.subject()),
        expr.arms().stream().map(arm -> lowering.patterns.lower(arm.pattern(), false)).toList(),
        expr.arms().stream().map(arm -> arm.body().accept(this)).toList());
  }

  static Node firstMatching(Node subject, List<PatternMatcher> tests, List<Node> results) {
    return new Node.Match(subject, MatchArms.of(tests, results));
  }

  @Override
  public Node visitBlock(Expr.Block expr) {
    List<Node> steps =
        expr.statements().stream().map(statement -> lowering.statement(statement, false)).toList();
    Node block = Node.sequence(steps, expr.result().accept(this));
    boolean binds = expr.statements().stream().anyMatch(Statement.Dlet.class::isInstance);
    return binds && !tail ? lowering.dispatches.restoring(block) : block;
  }

  @Override
  public Node visitAnnotated(Expr.Annotated expr) {
    return expr.value().accept(this);
  }

  @Override
  public Node visitVariation(Expr.Variation expr) {
    return lowering.closure(expr);
  }

  @Override
  public Node visitDispatch(Expr.Dispatch expr) {
    if (expr.variation() instanceof Expr.Variation written
        && written.span().equals(expr.span())
        && !written.proceeds()) {
      return lowering.dispatches.adapt(lowering.cases(written, tail), expr.span());
    }
    return lowering.dispatches.dispatch(
        operand(expr.variation()), operand(expr.argument()), tail, expr.span());
  }

  @Override
  public Node visitFor(Expr.For expr) {
    return lowering.guarded(expr.each(), false).loop();
  }

  @Override
  public Node visitFactOf(Expr.FactOf expr) {
    List<Node> splices = lowering.lowerAll(expr.splices());
    Atom atom = expr.atom();
    if (atom.isGround()) {
      return constant(atom.toFact());
    }
    return frame ->
        new Fact(
            atom.predicate(),
            columns(atom, evalAll(splices, frame)).stream().map(Objects::requireNonNull).toList());
  }

  /** Returns the values of an atom, with null for {@code _}. */
  private static List<@Nullable Constant> columns(Atom atom, Object[] splices) {
    List<@Nullable Constant> columns = new ArrayList<>();
    for (Term term : atom.arguments()) {
      if (term instanceof Term.Splice splice) {
        columns.add(Constant.of(splices[splice.index()]));
      } else {
        columns.add(term instanceof Term.Value value ? value.constant() : null);
      }
    }
    return columns;
  }

  @Override
  public Node visitUpdate(Expr.Update expr) {
    Machine machine = lowering.machine;
    if (expr.fact() instanceof Expr.FactOf pattern
        && pattern.atom().arguments().stream().anyMatch(Term.Wildcard.class::isInstance)) {
      List<Node> splices = lowering.lowerAll(pattern.splices());
      return frame -> {
        machine
            .transaction()
            .retract(pattern.atom().predicate(), columns(pattern.atom(), evalAll(splices, frame)));
        return Values.UNIT;
      };
    }
    Node fact = operand(expr.fact());
    BiConsumer<Transaction, Fact> update = expr.tell() ? Transaction::tell : Transaction::retract;
    return frame -> {
      update.accept(machine.transaction(), (Fact) fact.eval(frame));
      return Values.UNIT;
    };
  }

  @Override
  public Node visitRecordOf(Expr.RecordOf expr) {
    return lowering.records.build(expr);
  }

  @Override
  public Node visitSelect(Expr.Select expr) {
    return lowering.records.select(expr);
  }

  @Override
  public Node visitModify(Expr.Modify expr) {
    return lowering.records.extend(expr.record(), expr.field());
  }

  @Override
  public Node visitExtend(Expr.Extend expr) {
    return lowering.records.extend(expr.record(), expr.field());
  }

  @Override
  public Node visitRemove(Expr.Remove expr) {
    return lowering.records.remove(expr);
  }

  @Override
  public Node visitEmit(Expr.Emit expr) {
    return lowering.records.emit(expr);
  }

  /** A run-time error drops all the activation's updates, so the fact need not be put back then. */
  @Override
  public Node visitScoped(Expr.Scoped expr) {
    Machine machine = lowering.machine;
    Node computed = operand(expr.fact());
    Node body = operand(expr.body());
    return frame -> {
      Fact fact = (Fact) computed.eval(frame);
      boolean stated = machine.database.isStated(fact);
      machine.transaction().set(fact, expr.tell());
      Object result = body.eval(frame);
      machine.transaction().set(fact, stated);
      return result;
    };
  }

  @Override
  public Node visitProceed(Expr.Proceed expr) {
    return lowering.dispatches.proceed(
        lowering.variables.read(((Symbol.Variable) lowering.code.symbolOf(expr.name())).binder()),
        tail,
        expr.span());
  }

  @Override
  public Node visitPointcutOf(Expr.PointcutOf expr) {
    return lowering.aspects.pointcut(expr.pointcut());
  }

  @Override
  public Node visitTypecase(Expr.Typecase expr) {
    return lowering.aspects.typecase(expr, tail);
  }

  @Override
  public Node visitStackcase(Expr.Stackcase expr) {
    return lowering.aspects.stackcase(expr, tail);
  }
}
