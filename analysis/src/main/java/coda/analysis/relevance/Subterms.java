package coda.analysis.relevance;

import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CorePattern;
import coda.lang.core.CoreStatement;
import coda.lang.core.GuardedCase;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The direct parts of core expressions, statements and patterns. */
public final class Subterms {
  private Subterms() {}

  public static List<CoreExpr> of(CoreExpr expr) {
    List<CoreExpr> parts = new ArrayList<>();
    if (expr instanceof CoreExpr.Lambda lambda) {
      parts.add(lambda.body());
    } else if (expr instanceof CoreExpr.Call call) {
      parts.add(call.function());
      parts.addAll(call.arguments());
    } else if (expr instanceof CoreExpr.Block block) {
      block.statements().forEach(statement -> parts.addAll(of(statement)));
      parts.add(block.result());
    } else if (expr instanceof CoreExpr.If choice) {
      choice.branches().forEach(branch -> parts.addAll(List.of(branch.condition(), branch.body())));
      parts.add(choice.otherwise());
    } else if (expr instanceof CoreExpr.Match match) {
      parts.add(match.subject());
      match.arms().forEach(arm -> parts.add(arm.body()));
    } else if (expr instanceof CoreExpr.Operation operation) {
      parts.addAll(operation.operands());
    } else if (expr instanceof CoreExpr.Construct construct && construct.payload() != null) {
      parts.add(construct.payload());
    } else if (expr instanceof CoreExpr.RecordOf record) {
      record.fields().forEach(field -> parts.add(field.value()));
    } else if (expr instanceof CoreExpr.Select select) {
      parts.add(select.record());
    } else if (expr instanceof CoreExpr.Extend extend) {
      parts.addAll(List.of(extend.record(), extend.field().value()));
    } else if (expr instanceof CoreExpr.Remove remove) {
      parts.add(remove.record());
    } else if (expr instanceof CoreExpr.Dispatch dispatch) {
      parts.addAll(List.of(dispatch.variation(), dispatch.argument()));
    } else if (expr instanceof CoreExpr.FactOf fact) {
      parts.addAll(fact.splices());
    } else if (expr instanceof CoreExpr.RetractAll retract) {
      parts.addAll(retract.splices());
    } else if (expr instanceof CoreExpr.Scoped scoped) {
      parts.addAll(List.of(scoped.fact(), scoped.body()));
    } else if (expr instanceof CoreExpr.Emit emit) {
      parts.add(emit.record());
    }
    casesOf(expr).forEach(each -> parts.addAll(of(each)));
    return parts;
  }

  static List<GuardedCase> casesOf(CoreExpr expr) {
    if (expr instanceof CoreExpr.Variation variation) {
      return variation.cases();
    } else if (expr instanceof CoreExpr.Adapt adapt) {
      return adapt.cases();
    }
    return expr instanceof CoreExpr.For loop ? List.of(loop.each()) : List.of();
  }

  public static List<CoreExpr> of(GuardedCase each) {
    return Stream.concat(each.splices().stream(), Stream.of(each.body())).toList();
  }

  public static List<CoreExpr> of(CoreStatement statement) {
    if (statement instanceof CoreStatement.Do step) {
      return List.of(step.value());
    } else if (statement instanceof CoreStatement.Let let) {
      return List.of(let.value());
    } else if (statement instanceof CoreStatement.LetRec let) {
      return let.bindings().stream().<CoreExpr>map(CoreStatement.Recursive::value).toList();
    } else if (statement instanceof CoreStatement.LetGeneric let) {
      return of(let.definition());
    } else if (statement instanceof CoreStatement.Dlet dlet) {
      return of(dlet.value());
    }
    CoreStatement.Advise advice = (CoreStatement.Advise) statement;
    return Stream.concat(Stream.of(advice.pointcut()), of(advice.body()).stream()).toList();
  }

  /** Returns the variables that a pattern binds to values. */
  public static List<Binder> bindersOf(CorePattern pattern) {
    return pattern instanceof CorePattern.Bind bind
        ? List.of(bind.binder())
        : of(pattern).flatMap(part -> bindersOf(part).stream()).toList();
  }

  private static Stream<CorePattern> of(CorePattern pattern) {
    if (pattern instanceof CorePattern.Tuple tuple) {
      return tuple.items().stream();
    } else if (pattern instanceof CorePattern.ListOf list) {
      return Stream.concat(list.items().stream(), Stream.ofNullable(list.rest()));
    } else if (pattern instanceof CorePattern.Construct construct) {
      return Stream.of(construct.payload());
    } else if (pattern instanceof CorePattern.RecordOf record) {
      return record.fields().stream().map(CorePattern.Field::pattern);
    } else if (pattern instanceof CorePattern.Call call) {
      return Stream.of(call.value(), call.name());
    } else if (pattern instanceof CorePattern.Stack stack) {
      return Stream.concat(
          stack.frames().stream().map(CorePattern.Frame::call), Stream.ofNullable(stack.rest()));
    }
    return Stream.empty();
  }
}
