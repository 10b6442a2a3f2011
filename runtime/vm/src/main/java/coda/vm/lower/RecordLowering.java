package coda.vm.lower;

import coda.lang.code.FieldIndex;
import coda.lang.code.RecordLayout;
import coda.lang.code.Symbol;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.vm.exec.FieldNodes;
import coda.vm.exec.FieldNodes.Position;
import coda.vm.exec.ItemsNode;
import coda.vm.exec.Machine;
import coda.vm.exec.Node;
import coda.vm.values.EventValue;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Lowers what names a field. The compiler has made each label an index. */
final class RecordLowering {
  private final Lowering lowering;
  private final RecordLayout layout;

  RecordLowering(Lowering lowering) {
    this.lowering = lowering;
    this.layout = lowering.code.layout();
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

  private Position position(FieldIndex index) {
    Position sum = new FieldNodes.Fixed(index.constant());
    for (Pattern.Variable variable : index.variables()) {
      sum = new FieldNodes.Shifted(sum, lowering.variables.read(variable));
    }
    return sum;
  }

  /** The fields are computed in the order written, and stored in the order of their labels. */
  Node build(Expr.RecordOf expr) {
    List<Expr.Field> fields = expr.fields();
    return new FieldNodes.Build(
        List.copyOf(fields.stream().map(RecordLowering::label).sorted().toList()),
        ItemsNode.of(
            lowering.lowerAll(fields.stream().map(Expr.Field::value).toList()),
            i -> layout.indexOf(fields.get(i).label()).constant()));
  }

  /**
   * An update checks whether the record has its label, which is quickest if that is the same
   * object.
   */
  private static String label(Expr.Field field) {
    return field.label().text().intern();
  }

  Node select(Expr.Select expr) {
    return new FieldNodes.Select(lowering.lower(expr.record(), false), position(expr.label()));
  }

  Node extend(Expr record, Expr.Field field) {
    return new FieldNodes.Extend(
        lowering.lower(record, false),
        record instanceof Expr.Extend || record instanceof Expr.Modify,
        position(field.label()),
        label(field),
        lowering.lower(field.value(), false));
  }

  Node remove(Expr.Remove expr) {
    Node record = lowering.lower(expr.record(), false);
    Position position = position(expr.label());
    return frame -> ((RecordValue) record.eval(frame)).without(position.in(frame));
  }

  /** The record may have more fields than the event declares, and those are left out. */
  Node emit(Expr.Emit expr) {
    Symbol.Event event = (Symbol.Event) lowering.code.symbolOf(expr.event());
    List<String> labels = List.copyOf(event.type().labels());
    Position[] positions =
        layout.argumentsOf(expr.event()).stream().map(this::position).toArray(Position[]::new);
    Node value = lowering.lower(expr.value(), false);
    Machine machine = lowering.machine;
    return frame -> {
      RecordValue record = (RecordValue) value.eval(frame);
      Object[] values = new Object[labels.size()];
      Arrays.setAll(values, i -> record.get(positions[i].in(frame)));
      machine.emit(new EventValue(event, new RecordValue(labels, values)));
      return Values.UNIT;
    };
  }
}
