package coda.lang.elaborate;

import coda.lang.code.Code;
import coda.lang.code.RecordLayout;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreStatement;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Elaborates statements. A definition that takes offsets or types becomes a generic one. */
final class StatementElaborator {
  private final Code code;
  private final Resolver resolver;
  private final PatternElaborator patterns;
  private final ExprElaborator expressions;

  StatementElaborator(
      Code code, Resolver resolver, PatternElaborator patterns, ExprElaborator expressions) {
    this.code = code;
    this.resolver = resolver;
    this.patterns = patterns;
    this.expressions = expressions;
  }

  CoreStatement elaborate(Statement statement) {
    List<RecordLayout.Abstraction> abstractions =
        Stream.of(code.layout().abstractions(), code.weaving().abstractions())
            .flatMap(table -> Stream.ofNullable(table.get(statement)))
            .toList();
    if (abstractions.isEmpty()) {
      return plain(statement);
    }
    List<Binder> parameters =
        abstractions.stream()
            .flatMap(each -> each.indexes().stream())
            .map(resolver::binder)
            .toList();
    List<Pattern.Variable> names = abstractions.get(0).names();
    List<CoreStatement.Export> exports = names.stream().map(resolver::enterDefinition).toList();
    CoreStatement definition = plain(statement);
    names.forEach(resolver::leaveDefinition);
    RecordLayout.Abstraction ofOffsets = code.layout().abstractions().get(statement);
    List<Integer> closedOffsets = ofOffsets == null ? List.of() : ofOffsets.whenClosed();
    return new CoreStatement.LetGeneric(parameters, closedOffsets, definition, exports);
  }

  private CoreStatement plain(Statement statement) {
    if (statement instanceof Statement.Do step) {
      return new CoreStatement.Do(expressions.elaborate(step.value()));
    } else if (statement instanceof Statement.Let let) {
      return new CoreStatement.Let(
          patterns.elaborate(let.pattern()), expressions.elaborate(let.value()));
    } else if (statement instanceof Statement.Dlet dlet) {
      return new CoreStatement.Dlet(dlet.parameter(), expressions.guarded(dlet.value()));
    } else if (statement instanceof Statement.Advice advice) {
      return new CoreStatement.Advise(
          advice.after(),
          expressions.pointcut(advice.probe().pointcut(), advice.span()),
          patterns.call(advice.probe()),
          patterns.elaborate(advice.stack()),
          expressions.guarded(advice.body()),
          advice.span());
    }
    Statement.LetRec let = (Statement.LetRec) statement;
    return new CoreStatement.LetRec(
        IntStream.range(0, let.names().size())
            .mapToObj(
                i ->
                    new CoreStatement.Recursive(
                        resolver.binder(let.names().get(i)),
                        (CoreExpr.Closure) expressions.elaborate(let.values().get(i))))
            .toList());
  }
}
