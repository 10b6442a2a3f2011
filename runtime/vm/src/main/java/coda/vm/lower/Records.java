package coda.vm.lower;

import coda.lang.code.Index;
import coda.lang.code.Layout;
import coda.lang.code.Symbol;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.vm.exec.Machine;
import coda.vm.exec.Node;
import coda.vm.values.Occurrence;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.Arrays;
import java.util.stream.Stream;

/** Lowers what names a field. The compiler has made each label an index. */
final class Records {
  private final Lowering lowering;
  private final Layout layout;

  Records(Lowering lowering) {
    this.lowering = lowering;
    this.layout = lowering.code.layout();
  }

  /** An index, ready to run. */
  interface Position {
    int in(Object[] frame);
  }

  Position position(Name label) {
    return position(layout.indexOf(label));
  }

  /** Returns the indexes that a name is passed. */
  Stream<Node> argumentsOf(Name use) {
    return layout.argumentsOf(use).stream()
        .map(
            index -> {
              Object constant = index.constant();
              Position position = position(index);
              return index.variables().isEmpty() ? frame -> constant : position::in;
            });
  }

  private Position position(Index index) {
    int constant = index.constant();
    Position sum = frame -> constant;
    for (Pattern.Variable variable : index.variables()) {
      Position others = sum;
      Node passed = lowering.variables.read(variable);
      sum = frame -> others.in(frame) + (Integer) passed.eval(frame);
    }
    return sum;
  }

  /** The fields are computed in the order written, and stored in the order of their labels. */
  Node build(Expr.RecordOf expr) {
    String[] labels =
        expr.fields().stream().map(field -> field.label().text()).sorted().toArray(String[]::new);
    int[] indexes =
        expr.fields().stream()
            .mapToInt(field -> layout.indexOf(field.label()).constant())
            .toArray();
    Node[] fields =
        expr.fields().stream()
            .map(field -> lowering.lower(field.value(), false))
            .toArray(Node[]::new);
    return frame -> {
      Object[] values = new Object[fields.length];
      for (int i = 0; i < fields.length; i++) {
        values[indexes[i]] = fields[i].eval(frame);
      }
      return new RecordValue(labels, values);
    };
  }

  Node select(Expr.Select expr) {
    Node record = lowering.lower(expr.record(), false);
    Index index = layout.indexOf(expr.label());
    if (index.variables().isEmpty()) {
      int constant = index.constant();
      return frame -> ((RecordValue) record.eval(frame)).get(constant);
    }
    Position position = position(index);
    return frame -> ((RecordValue) record.eval(frame)).get(position.in(frame));
  }

  Node modify(Expr.Modify expr) {
    Node record = lowering.lower(expr.record(), false);
    Node value = lowering.lower(expr.field().value(), false);
    Position position = position(expr.field().label());
    return frame ->
        ((RecordValue) record.eval(frame)).modified(position.in(frame), value.eval(frame));
  }

  Node extend(Expr.Extend expr) {
    Node record = lowering.lower(expr.record(), false);
    Node value = lowering.lower(expr.field().value(), false);
    Position position = position(expr.field().label());
    String label = expr.field().label().text();
    return frame ->
        ((RecordValue) record.eval(frame)).with(position.in(frame), label, value.eval(frame));
  }

  Node remove(Expr.Remove expr) {
    Node record = lowering.lower(expr.record(), false);
    Position position = position(expr.label());
    return frame -> ((RecordValue) record.eval(frame)).without(position.in(frame));
  }

  /** The record may have more fields than the event declares, and those are left out. */
  Node emit(Expr.Emit expr) {
    Symbol.Event event = (Symbol.Event) lowering.code.symbolOf(expr.event());
    String[] labels = event.type().labels().toArray(String[]::new);
    Position[] positions =
        layout.argumentsOf(expr.event()).stream().map(this::position).toArray(Position[]::new);
    Node value = lowering.lower(expr.value(), false);
    Machine machine = lowering.machine;
    return frame -> {
      RecordValue record = (RecordValue) value.eval(frame);
      Object[] values = new Object[labels.length];
      Arrays.setAll(values, i -> record.get(positions[i].in(frame)));
      machine.emit(new Occurrence(event, new RecordValue(labels, values)));
      return Values.UNIT;
    };
  }
}
