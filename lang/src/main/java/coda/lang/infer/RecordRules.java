package coda.lang.infer;

import coda.context.Span;
import coda.lang.effects.Effect;
import coda.lang.layout.FieldIndexAssignment;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.types.Row;
import coda.lang.types.Subtyping;
import coda.lang.types.Type;
import coda.lang.types.TypePrinter;
import coda.support.Prose;
import coda.support.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The typing rules of records, which are polymorphic in their other fields by way of a {@link Row}.
 * A field keeps the effects of the value that was put in it. Each rule also tells {@link
 * FieldIndexAssignment} which index the code will need.
 */
final class RecordRules {
  private static final int LABELS_SHOWN = 12;

  private final InferenceState state;
  private final Function<Expr, Typed> infer;

  RecordRules(InferenceState state, Function<Expr, Typed> infer) {
    this.state = state;
    this.infer = infer;
  }

  Typed build(Expr.RecordOf expr) {
    Map<String, Type> fields = new TreeMap<>();
    List<Effect> effects = new ArrayList<>();
    for (Expr.Field field : expr.fields()) {
      Typed value = infer.apply(field.value());
      fields.put(field.label().text(), value.type());
      effects.add(value.effect());
    }
    List<String> sorted = List.copyOf(fields.keySet());
    expr.fields()
        .forEach(
            field ->
                state.fieldIndexes.locateAt(
                    field.label(), Collections.binarySearch(sorted, field.label().text())));
    return new Typed(Row.record(fields, Row.ABSENT), Effect.sequence(effects));
  }

  Typed select(Expr.Select expr) {
    Typed record = infer.apply(expr.record());
    return new Typed(
        field(state, record.type(), expr.record().span(), expr.label()), record.effect());
  }

  /** The new value has the old one's type, and none of its effects. */
  Typed modify(Expr.Modify expr) {
    Typed record = infer.apply(expr.record());
    Name label = expr.field().label();
    Type old = field(state, record.type(), expr.record().span(), label);
    Typed value = infer.apply(expr.field().value());
    if (!Subtyping.unifyShapes(value.type(), old)) {
      state.diagnostics.error(
          "type-mismatch",
          expr.field().value().span(),
          "the field "
              + label
              + " would change its type: "
              + TypeErrorMessages.expectedButFound(value.type(), old),
          "`modify` keeps a field's type; `{… with " + label + " = …}` may change it");
    }
    return new Typed(
        withSlot(record.type(), label, Row.present(value.type())),
        Effect.sequence(record.effect(), value.effect()));
  }

  Typed extend(Expr.Extend expr) {
    Typed record = infer.apply(expr.record());
    Typed value = infer.apply(expr.field().value());
    Name label = expr.field().label();
    if (expectRecord(state, record.type(), expr.record().span(), label) != null) {
      state.fieldIndexes.locate(label, record.type());
    }
    return new Typed(
        withSlot(record.type(), label, Row.present(value.type())),
        Effect.sequence(record.effect(), value.effect()));
  }

  Typed remove(Expr.Remove expr) {
    Typed record = infer.apply(expr.record());
    field(state, record.type(), expr.record().span(), expr.label());
    return new Typed(withSlot(record.type(), expr.label(), Row.ABSENT), record.effect());
  }

  private Type withSlot(Type record, Name label, Type slot) {
    return Row.isRecord(record) ? Row.of(record).with(label.text(), slot) : state.fresh();
  }

  /** Returns the type of a field that the value at a place must have, and notes its index. */
  static Type field(InferenceState state, Type record, Span span, Name label) {
    Row row = expectRecord(state, record, span, label);
    Type field = row == null ? null : row.requireField(label.text());
    if (field != null) {
      state.fieldIndexes.locate(label, record);
      return field;
    }
    if (row != null) {
      Set<String> labels = row.fields().keySet();
      String otherwise =
          row.rest() instanceof Type.Variable
              ? "it has been removed with `without`"
              : labels.isEmpty()
                  ? "it has no fields"
                  : "it has " + Prose.abridged(labels, LABELS_SHOWN, "and");
      state.diagnostics.error(
          "missing-field",
          label.span(),
          "this record has no field " + label,
          Spelling.suggest(label.text(), labels, otherwise));
    }
    return state.fresh();
  }

  private static @Nullable Row expectRecord(
      InferenceState state, Type type, Span span, Name label) {
    Row row = Row.asRow(type);
    if (row == null) {
      state.diagnostics.error(
          "type-mismatch",
          span,
          "expected a record, for its field "
              + label
              + ", found "
              + TypeErrorMessages.abbreviated(TypePrinter.forMessage(), type),
          "only a record has fields; for one of a call's result, write `(f x)." + label + "`");
    }
    return row;
  }
}
