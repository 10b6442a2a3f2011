package coda.lang.elaborate;

import coda.context.Span;
import coda.lang.code.Code;
import coda.lang.code.Symbol;
import coda.lang.core.CorePattern;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Pointcut;
import java.util.List;

/** Elaborates patterns: annotations go, and constructors and labels are resolved. */
final class PatternElaborator {
  private final Code code;
  private final Resolver resolver;

  PatternElaborator(Code code, Resolver resolver) {
    this.code = code;
    this.resolver = resolver;
  }

  CorePattern elaborate(Pattern pattern) {
    if (pattern instanceof Pattern.Variable variable) {
      return new CorePattern.Bind(resolver.binder(variable));
    } else if (pattern instanceof Pattern.Annotated annotated) {
      return elaborate(annotated.pattern());
    } else if (pattern instanceof Pattern.Scalar scalar) {
      return new CorePattern.Literal(scalar.value());
    } else if (pattern instanceof Pattern.Tuple tuple) {
      return new CorePattern.Tuple(elaborateAll(tuple.items()));
    } else if (pattern instanceof Pattern.ListOf list) {
      return new CorePattern.ListOf(
          elaborateAll(list.items()), list.rest() == null ? null : elaborate(list.rest()));
    } else if (pattern instanceof Pattern.RecordOf record) {
      return new CorePattern.RecordOf(record.fields().stream().map(this::field).toList());
    } else if (pattern instanceof Pattern.Construct construct) {
      return new CorePattern.Construct(
          (Symbol.Constructor) code.symbolOf(construct.constructor()),
          construct.payload() == null
              ? CorePattern.Wildcard.INSTANCE
              : elaborate(construct.payload()));
    }
    return CorePattern.Wildcard.INSTANCE;
  }

  /**
   * Returns the pattern with which advice, or a frame of a {@code stackcase}, takes a call apart.
   */
  CorePattern call(Pointcut.Probe probe) {
    Span place = probe.value().span();
    return new CorePattern.Call(
        resolver.typeAt(place),
        code.weaving().tests().contains(place),
        elaborate(probe.value()),
        elaborate(probe.name()));
  }

  private List<CorePattern> elaborateAll(List<Pattern> patterns) {
    return patterns.stream().map(this::elaborate).toList();
  }

  private CorePattern.Field field(Pattern.Field field) {
    return new CorePattern.Field(
        field.label().text(), resolver.offset(field.label()), elaborate(field.pattern()));
  }
}
