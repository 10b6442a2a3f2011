package coda.lang.layout;

import coda.context.Span;
import coda.lang.code.FieldIndex;
import coda.lang.code.RecordLayout;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.types.Row;
import coda.lang.types.SchemeConstraints;
import coda.lang.types.SlotTree;
import coda.lang.types.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compiles record labels to indexes by index passing, after Ohori's "A Compilation Method for
 * ML-Style Polymorphic Record Calculi".
 *
 * <p>A record's fields are sorted by label, so a field's index is the number of fields before it.
 * In {@code let get r = r.y}, that number depends on the quantified rest of the record. So {@code
 * get} takes the index as a hidden parameter, and {@code get {x = 1, y = 2}} passes 1. A variable
 * that is never solved stands for no fields.
 */
public final class FieldIndexAssignment {
  /**
   * The unknown number of fields that one variable puts before a label. The variable of a slot
   * gives zero or one whatever the label, so its label is null.
   */
  private record Contribution(Type.Variable variable, @Nullable String label) {}

  /**
   * A hidden parameter, whose value is a contribution plus an offset. The offset is chosen so that
   * the first use of the parameter needs no addition.
   */
  private record IndexParameter(Contribution contribution, int offset, Pattern.Variable binder) {}

  /**
   * An offset plus the number of fields before a label in a row. With no label, the type is a slot,
   * which counts as one field if it is present.
   */
  private record FieldCount(Type type, @Nullable String label, int offset) {}

  private record Sum(int known, List<Contribution> unknown) {}

  private final List<FieldCount> counts = new ArrayList<>();
  private final Map<Span, FieldCount> fields = new HashMap<>();
  private final Map<Span, List<FieldCount>> arguments = new HashMap<>();
  private final Map<Contribution, IndexParameter> parameters = new HashMap<>();
  private final IdentityHashMap<Statement, RecordLayout.Abstraction> abstractions =
      new IdentityHashMap<>();

  /** The number of parameters in the current top-level declaration, which is used to name them. */
  private int parameterCount;

  /** Notes that a label stands for its index in a record type. */
  public void locate(Name label, Type record) {
    fields.put(label.span(), count(record, label.text(), 0));
  }

  /** Notes a label whose index is known. */
  public void locateAt(Name label, int index) {
    fields.put(label.span(), new FieldCount(Row.ABSENT, label.text(), index));
  }

  /** Notes that a name is passed the indexes of some labels in a record type. */
  public void passIndexes(Name use, Type record, List<String> labels) {
    arguments.put(use.span(), labels.stream().map(label -> count(record, label, 0)).toList());
  }

  private FieldCount count(Type type, @Nullable String label, int offset) {
    counts.add(new FieldCount(type, label, offset));
    return counts.get(counts.size() - 1);
  }

  /**
   * Returns a mark for {@link #generalise}. Take it before checking the right-hand side of a {@code
   * let}.
   */
  public int mark() {
    return counts.size();
  }

  /**
   * Gives a {@code let} a parameter for each contribution of a quantified variable since a mark.
   * The result makes each use pass the arguments.
   */
  public SchemeConstraints generalise(
      int mark, Statement statement, List<Pattern.Variable> names, Set<Type.Variable> generalised) {
    List<IndexParameter> abstracted = new ArrayList<>();
    for (FieldCount count :
        generalised.isEmpty() ? List.<FieldCount>of() : counts.subList(mark, counts.size())) {
      Sum sum = sum(count);
      for (Contribution contribution : sum.unknown) {
        if (generalised.contains(contribution.variable) && !parameters.containsKey(contribution)) {
          String name =
              (char) ('I' + parameterCount % 6)
                  + (parameterCount < 6 ? "" : Integer.toString(parameterCount / 6));
          parameterCount++;
          abstracted.add(
              new IndexParameter(
                  contribution,
                  contribution.label == null ? 0 : sum.known,
                  new Pattern.Variable(name, names.get(0).span())));
          parameters.put(contribution, abstracted.get(abstracted.size() - 1));
        }
      }
    }
    if (abstracted.isEmpty()) {
      return SchemeConstraints.NONE;
    }
    abstractions.put(
        statement,
        new RecordLayout.Abstraction(
            abstracted.stream().map(IndexParameter::binder).toList(),
            abstracted.stream().map(IndexParameter::offset).toList(),
            names));
    return (use, substitution) ->
        arguments.put(
            use.span(),
            abstracted.stream()
                .map(
                    each ->
                        count(
                            substitution.getOrDefault(each.contribution.variable, Row.ABSENT),
                            each.contribution.label,
                            each.offset))
                .toList());
  }

  public void finishDeclaration() {
    counts.clear();
    parameterCount = 0;
  }

  private static Sum sum(FieldCount count) {
    List<Contribution> unknown = new ArrayList<>();
    List<Type.Variable> slots = new ArrayList<>();
    int known;
    if (count.label == null) {
      known = SlotTree.countField(count.type, slots);
    } else {
      Row row = Row.of(count.type);
      known = row.slots().countFieldsBefore(count.label, slots);
      if (row.rest() instanceof Type.Variable rest) {
        unknown.add(new Contribution(rest, count.label));
      }
    }
    slots.forEach(slot -> unknown.add(new Contribution(slot, null)));
    return new Sum(count.offset + known, unknown);
  }

  /** Returns the layout, once all types are known. */
  public RecordLayout finish() {
    Map<Span, FieldIndex> located = new HashMap<>();
    Map<Span, List<FieldIndex>> passed = new HashMap<>();
    fields.forEach((label, count) -> located.put(label, index(count)));
    arguments.forEach((use, each) -> passed.put(use, each.stream().map(this::index).toList()));
    return new RecordLayout(located, passed, abstractions);
  }

  private FieldIndex index(FieldCount count) {
    Sum sum = sum(count);
    List<IndexParameter> used =
        sum.unknown.stream()
            .flatMap(contribution -> Stream.ofNullable(parameters.get(contribution)))
            .toList();
    return new FieldIndex(
        sum.known - used.stream().mapToInt(IndexParameter::offset).sum(),
        used.stream().map(IndexParameter::binder).toList());
  }
}
