package coda.vm.exec;

import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Term;
import coda.lang.code.Symbol;
import coda.vm.values.EventValue;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that make facts, change the context and emit events. Their effects go to the machine's
 * {@link ContextAccess}, and take hold for good only if an activation commits.
 */
public final class UpdateNodes {
  private UpdateNodes() {}

  /** {@code fact atom}, where each argument is a constant or a splice. */
  public static Node fact(Atom atom, List<Node> splices) {
    if (atom.isGround()) {
      return new Node.Literal(atom.toFact());
    }
    return (frame, machine) ->
        new Fact(
            atom.predicate(),
            columns(atom, Node.evalAll(splices, frame, machine)).stream()
                .map(Objects::requireNonNull)
                .toList());
  }

  public static Node tell(Node fact) {
    return (frame, machine) -> {
      machine.context.set((Fact) fact.eval(frame, machine), true);
      return Values.UNIT;
    };
  }

  public static Node retract(Node fact) {
    return (frame, machine) -> {
      machine.context.set((Fact) fact.eval(frame, machine), false);
      return Values.UNIT;
    };
  }

  /** {@code retract atom}, where some argument is {@code _}. */
  public static Node retractAll(Atom atom, List<Node> splices) {
    return (frame, machine) -> {
      machine.context.retract(
          atom.predicate(), columns(atom, Node.evalAll(splices, frame, machine)));
      return Values.UNIT;
    };
  }

  /**
   * {@code with fact do body done} or, if it does not tell, {@code without}. A run-time error rolls
   * back the whole activation, so the fact need not be put back then.
   */
  public static Node scoped(boolean tell, Node fact, Node body) {
    return (frame, machine) -> {
      Fact value = (Fact) fact.eval(frame, machine);
      boolean stated = machine.context.isStated(value);
      machine.context.set(value, tell);
      Object result = body.eval(frame, machine);
      machine.context.set(value, stated);
      return result;
    };
  }

  /**
   * {@code emit event record}, which copies the declared fields from their positions in the record.
   */
  public static Node emit(Symbol.Event event, List<FieldNodes.Position> fields, Node record) {
    List<String> labels = List.copyOf(event.type().labels());
    FieldNodes.Position[] positions = fields.toArray(FieldNodes.Position[]::new);
    return (frame, machine) -> {
      RecordValue whole = (RecordValue) record.eval(frame, machine);
      Object[] values = new Object[labels.size()];
      Arrays.setAll(values, i -> whole.get(positions[i].in(frame, machine)));
      machine.context.emit(new EventValue(event, new RecordValue(labels, values)));
      return Values.UNIT;
    };
  }

  /** Returns the value of each argument of an atom, with null for {@code _}. */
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
}
