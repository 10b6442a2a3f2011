package coda.lang.core;

import static coda.lang.core.SExpression.atom;
import static coda.lang.core.SExpression.list;
import static java.util.stream.Collectors.joining;

import coda.context.Span;
import coda.context.calendar.Schedule;
import coda.lang.code.Symbol;
import coda.support.Escapes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes core as S-expressions, for tests and for debugging. {@code let next x = x + 1} is written
 * {@code (let next (lambda x (+ x 1)))}.
 *
 * <p>Binders that share a name are numbered in order of appearance: {@code x}, {@code x#2}. Goals
 * and atoms stand in braces, and {@code @1} is a field offset.
 */
public final class CorePrinter implements CoreVisitor<SExpression> {
  private final Map<Binder, String> names = new HashMap<>();
  private final Map<String, Integer> namesakes = new HashMap<>();

  private CorePrinter() {}

  /** Returns the text of some declarations and entry points, each starting on a new line. */
  public static String print(List<CoreStatement> declarations, List<EntryPoint> entryPoints) {
    CorePrinter printer = new CorePrinter();
    List<SExpression> forms = new ArrayList<>(each(declarations, printer::statement));
    forms.addAll(each(entryPoints, printer::entryPoint));
    StringBuilder text = new StringBuilder();
    for (SExpression form : forms) {
      form.write(text, 0);
      text.append('\n');
    }
    return text.toString();
  }

  private SExpression entryPoint(EntryPoint entry) {
    if (entry instanceof EntryPoint.Main main) {
      return list("main", visit(main.body()));
    } else if (entry instanceof EntryPoint.Evaluation evaluation) {
      return list("evaluate", visit(evaluation.body()));
    } else if (entry instanceof EntryPoint.OnAnswer handler) {
      return list("on-answer", guarded(handler.guarded()));
    } else if (entry instanceof EntryPoint.OnTick handler) {
      return list(
          "on-tick",
          handler.schedule() instanceof Schedule.Periodic periodic
              ? periodic.period()
              : "{" + handler.schedule() + "}",
          visit(handler.body()));
    }
    EntryPoint.OnEvent handler = (EntryPoint.OnEvent) entry;
    return list(
        "on-event",
        handler.event(),
        optional(handler.window(), window -> list("window", window.count(), window.age())),
        pattern(handler.parameter()),
        visit(handler.body()));
  }

  private SExpression statement(CoreStatement statement) {
    if (statement instanceof CoreStatement.Do step) {
      return list("do", visit(step.value()));
    } else if (statement instanceof CoreStatement.Let let) {
      return list("let", pattern(let.pattern()), visit(let.value()));
    } else if (statement instanceof CoreStatement.LetRec let) {
      return list("letrec", each(let.bindings(), b -> list(name(b.binder()), visit(b.value()))));
    } else if (statement instanceof CoreStatement.LetGeneric let) {
      return list(
          "generic",
          each(let.parameters(), this::name),
          each(let.exports(), e -> list("export", name(e.generic()), name(e.instance()))),
          statement(let.definition()));
    } else if (statement instanceof CoreStatement.Dlet dlet) {
      return list("dlet", "~" + dlet.parameter(), guarded(dlet.value()));
    }
    CoreStatement.Advise advice = (CoreStatement.Advise) statement;
    return list(
        "advise",
        advice.after() ? "after" : "before",
        visit(advice.pointcut()),
        pattern(advice.call()),
        pattern(advice.stack()),
        guarded(advice.body()));
  }

  @Override
  public SExpression visitLiteral(CoreExpr.Literal expr) {
    return literal(expr.value());
  }

  @Override
  public SExpression visitVariable(CoreExpr.Variable expr) {
    return atom(name(expr.binder()));
  }

  @Override
  public SExpression visitInstantiate(CoreExpr.Instantiate expr) {
    return list(
        "instantiate",
        name(expr.generic()),
        each(expr.offsets(), this::offset),
        each(expr.types(), this::type));
  }

  @Override
  public SExpression visitBuiltin(CoreExpr.Builtin expr) {
    return list("builtin", nameOf(expr.symbol()));
  }

  @Override
  public SExpression visitLambda(CoreExpr.Lambda expr) {
    return list(
        "lambda",
        each(expr.parameters(), this::name),
        optional(expr.joinPoint(), this::joinPoint),
        visit(expr.body()));
  }

  @Override
  public SExpression visitCall(CoreExpr.Call expr) {
    return list("call", visit(expr.function()), each(expr.arguments(), this::visit));
  }

  @Override
  public SExpression visitBlock(CoreExpr.Block expr) {
    return list("block", each(expr.statements(), this::statement), visit(expr.result()));
  }

  @Override
  public SExpression visitIf(CoreExpr.If expr) {
    return list(
        "if",
        each(expr.branches(), b -> list("when", visit(b.condition()), visit(b.body()))),
        list("else", visit(expr.otherwise())));
  }

  @Override
  public SExpression visitMatch(CoreExpr.Match expr) {
    return list(
        "match",
        visit(expr.subject()),
        each(expr.arms(), arm -> list("arm", pattern(arm.pattern()), visit(arm.body()))));
  }

  @Override
  public SExpression visitOperation(CoreExpr.Operation expr) {
    return list(expr.operator().symbol(), each(expr.operands(), this::visit));
  }

  @Override
  public SExpression visitConstruct(CoreExpr.Construct expr) {
    return list(expr.constructor().name(), optional(expr.payload(), this::visit));
  }

  @Override
  public SExpression visitRecordOf(CoreExpr.RecordOf expr) {
    return list("record", each(expr.fields(), this::field));
  }

  @Override
  public SExpression visitSelect(CoreExpr.Select expr) {
    return list("select", visit(expr.record()), label(expr.label(), expr.offset()));
  }

  @Override
  public SExpression visitExtend(CoreExpr.Extend expr) {
    return list("extend", visit(expr.record()), field(expr.field()));
  }

  @Override
  public SExpression visitRemove(CoreExpr.Remove expr) {
    return list("remove", visit(expr.record()), label(expr.label(), expr.offset()));
  }

  @Override
  public SExpression visitVariation(CoreExpr.Variation expr) {
    return list(
        "variation",
        pattern(expr.parameter()),
        optional(expr.continuation(), this::name),
        each(expr.cases(), this::guarded));
  }

  @Override
  public SExpression visitDispatch(CoreExpr.Dispatch expr) {
    return list("dispatch", visit(expr.variation()), visit(expr.argument()));
  }

  @Override
  public SExpression visitAdapt(CoreExpr.Adapt expr) {
    return list("adapt", each(expr.cases(), this::guarded));
  }

  @Override
  public SExpression visitProceed(CoreExpr.Proceed expr) {
    return list("resume", name(expr.continuation()));
  }

  @Override
  public SExpression visitParameter(CoreExpr.Parameter expr) {
    return atom("~" + expr.name());
  }

  @Override
  public SExpression visitFor(CoreExpr.For expr) {
    return list("for", guarded(expr.each()));
  }

  @Override
  public SExpression visitFactOf(CoreExpr.FactOf expr) {
    return list("fact", "{" + expr.atom() + "}", each(expr.splices(), this::visit));
  }

  @Override
  public SExpression visitRetractAll(CoreExpr.RetractAll expr) {
    return list("retract-all", "{" + expr.atom() + "}", each(expr.splices(), this::visit));
  }

  @Override
  public SExpression visitScoped(CoreExpr.Scoped expr) {
    return list(expr.tell() ? "with" : "without", visit(expr.fact()), visit(expr.body()));
  }

  @Override
  public SExpression visitEmit(CoreExpr.Emit expr) {
    return list(
        "emit", expr.event().name(), each(expr.offsets(), this::offset), visit(expr.record()));
  }

  @Override
  public SExpression visitPointcut(CoreExpr.Pointcut expr) {
    return list(
        expr.allBut() ? "all-but" : "functions",
        expr.functions().stream().map(Span::text).sorted().toList());
  }

  @Override
  public SExpression visitTypeValue(CoreExpr.TypeValue expr) {
    return list("type", type(expr.type()));
  }

  private SExpression guarded(GuardedCase guarded) {
    return list(
        "case",
        "{" + guarded.goal() + "}",
        each(guarded.outputs(), out -> "?" + name(out.binder()) + (out.isFloat() ? ":float" : "")),
        each(guarded.splices(), splice -> list("splice", visit(splice))),
        visit(guarded.body()));
  }

  private SExpression pattern(CorePattern pattern) {
    if (pattern instanceof CorePattern.Bind bind) {
      return atom(name(bind.binder()));
    } else if (pattern instanceof CorePattern.Literal literal) {
      return literal(literal.value());
    } else if (pattern instanceof CorePattern.Tuple tuple) {
      return list("tuple", each(tuple.items(), this::pattern));
    } else if (pattern instanceof CorePattern.ListOf items) {
      return list("list", each(items.items(), this::pattern), optional(items.rest(), this::rest));
    } else if (pattern instanceof CorePattern.Construct construct) {
      return list(construct.constructor().name(), pattern(construct.payload()));
    } else if (pattern instanceof CorePattern.RecordOf record) {
      return list(
          "record",
          each(record.fields(), f -> list(label(f.label(), f.offset()), pattern(f.pattern()))));
    } else if (pattern instanceof CorePattern.TypeTest test) {
      return list("type", type(test.type()));
    } else if (pattern instanceof CorePattern.Call call) {
      return list(
          call.testsType() ? "call-if" : "call",
          type(call.type()),
          pattern(call.value()),
          pattern(call.name()));
    } else if (pattern instanceof CorePattern.Stack stack) {
      return list(
          "stack",
          each(stack.frames(), f -> list("frame", visit(f.pointcut()), pattern(f.call()))),
          optional(stack.rest(), this::rest));
    }
    return atom("_");
  }

  private SExpression rest(CorePattern rest) {
    return list("rest", pattern(rest));
  }

  private SExpression type(TypeRep type) {
    if (type instanceof TypeRep.Applied applied) {
      return list(applied.constructor(), each(applied.arguments(), this::type));
    } else if (type instanceof TypeRep.Row row) {
      return list(
          "row",
          each(
              List.copyOf(new TreeMap<>(row.slots()).entrySet()),
              slot -> list(slot.getKey(), type(slot.getValue()))),
          type(row.rest()));
    } else if (type instanceof TypeRep.Present present) {
      return list("present", type(present.type()));
    }
    return atom(type instanceof TypeRep.Variable variable ? name(variable.binder()) : "opaque");
  }

  private SExpression joinPoint(JoinPoint point) {
    return list(
        "join-point",
        point.name(),
        point.hasAfterAdvice() ? "after" : null,
        point.recordsCall() ? "recorded" : null,
        type(point.argument()),
        type(point.result()));
  }

  private SExpression field(CoreExpr.Field field) {
    return list(label(field.label(), field.offset()), visit(field.value()));
  }

  private String label(String label, FieldOffset offset) {
    return label + offset(offset);
  }

  private String offset(FieldOffset offset) {
    return "@"
        + offset.constant()
        + offset.variables().stream().map(each -> "+" + name(each)).collect(joining());
  }

  private String name(Binder binder) {
    return names.computeIfAbsent(
        binder,
        first -> {
          int number = namesakes.merge(first.name(), 1, Integer::sum);
          return number == 1 ? first.name() : first.name() + "#" + number;
        });
  }

  private static String nameOf(Symbol builtin) {
    if (builtin instanceof Symbol.Constructor constructor) {
      return constructor.name();
    }
    return builtin instanceof Symbol.Extern extern
        ? extern.name()
        : ((Symbol.Primitive) builtin).name();
  }

  private static SExpression literal(Object value) {
    return atom(value instanceof String text ? Escapes.quoted(text) : value);
  }

  private static <T, R> List<R> each(List<T> parts, Function<T, R> print) {
    return parts.stream().map(print).toList();
  }

  private static <T, R> List<R> optional(@Nullable T part, Function<T, R> print) {
    return part == null ? List.of() : List.of(print.apply(part));
  }
}
