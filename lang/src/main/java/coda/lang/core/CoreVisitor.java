package coda.lang.core;

/** A pass that handles every kind of {@link CoreExpr}. */
public interface CoreVisitor<R> {
  R visitLiteral(CoreExpr.Literal expr);

  R visitVariable(CoreExpr.Variable expr);

  R visitInstantiate(CoreExpr.Instantiate expr);

  R visitBuiltin(CoreExpr.Builtin expr);

  R visitLambda(CoreExpr.Lambda expr);

  R visitCall(CoreExpr.Call expr);

  R visitBlock(CoreExpr.Block expr);

  R visitIf(CoreExpr.If expr);

  R visitMatch(CoreExpr.Match expr);

  R visitOperation(CoreExpr.Operation expr);

  R visitConstruct(CoreExpr.Construct expr);

  R visitRecordOf(CoreExpr.RecordOf expr);

  R visitSelect(CoreExpr.Select expr);

  R visitExtend(CoreExpr.Extend expr);

  R visitRemove(CoreExpr.Remove expr);

  R visitVariation(CoreExpr.Variation expr);

  R visitDispatch(CoreExpr.Dispatch expr);

  R visitAdapt(CoreExpr.Adapt expr);

  R visitProceed(CoreExpr.Proceed expr);

  R visitParameter(CoreExpr.Parameter expr);

  R visitFor(CoreExpr.For expr);

  R visitFactOf(CoreExpr.FactOf expr);

  R visitRetractAll(CoreExpr.RetractAll expr);

  R visitScoped(CoreExpr.Scoped expr);

  R visitEmit(CoreExpr.Emit expr);

  R visitPointcut(CoreExpr.Pointcut expr);

  R visitTypeValue(CoreExpr.TypeValue expr);

  /** Calls the method for the kind of an expression. */
  default R visit(CoreExpr expr) {
    if (expr instanceof CoreExpr.Literal e) {
      return visitLiteral(e);
    } else if (expr instanceof CoreExpr.Variable e) {
      return visitVariable(e);
    } else if (expr instanceof CoreExpr.Instantiate e) {
      return visitInstantiate(e);
    } else if (expr instanceof CoreExpr.Builtin e) {
      return visitBuiltin(e);
    } else if (expr instanceof CoreExpr.Lambda e) {
      return visitLambda(e);
    } else if (expr instanceof CoreExpr.Call e) {
      return visitCall(e);
    } else if (expr instanceof CoreExpr.Block e) {
      return visitBlock(e);
    } else if (expr instanceof CoreExpr.If e) {
      return visitIf(e);
    } else if (expr instanceof CoreExpr.Match e) {
      return visitMatch(e);
    } else if (expr instanceof CoreExpr.Operation e) {
      return visitOperation(e);
    } else if (expr instanceof CoreExpr.Construct e) {
      return visitConstruct(e);
    } else if (expr instanceof CoreExpr.RecordOf e) {
      return visitRecordOf(e);
    } else if (expr instanceof CoreExpr.Select e) {
      return visitSelect(e);
    } else if (expr instanceof CoreExpr.Extend e) {
      return visitExtend(e);
    } else if (expr instanceof CoreExpr.Remove e) {
      return visitRemove(e);
    } else if (expr instanceof CoreExpr.Variation e) {
      return visitVariation(e);
    } else if (expr instanceof CoreExpr.Dispatch e) {
      return visitDispatch(e);
    } else if (expr instanceof CoreExpr.Adapt e) {
      return visitAdapt(e);
    } else if (expr instanceof CoreExpr.Proceed e) {
      return visitProceed(e);
    } else if (expr instanceof CoreExpr.Parameter e) {
      return visitParameter(e);
    } else if (expr instanceof CoreExpr.For e) {
      return visitFor(e);
    } else if (expr instanceof CoreExpr.FactOf e) {
      return visitFactOf(e);
    } else if (expr instanceof CoreExpr.RetractAll e) {
      return visitRetractAll(e);
    } else if (expr instanceof CoreExpr.Scoped e) {
      return visitScoped(e);
    } else if (expr instanceof CoreExpr.Emit e) {
      return visitEmit(e);
    } else if (expr instanceof CoreExpr.Pointcut e) {
      return visitPointcut(e);
    } else if (expr instanceof CoreExpr.TypeValue e) {
      return visitTypeValue(e);
    }
    throw new AssertionError("no visit method for " + expr.getClass());
  }
}
