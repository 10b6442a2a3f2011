package coda.lang.layout;

import coda.context.Span;
import coda.lang.code.FieldIndex;
import coda.lang.code.RecordLayout;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.types.Row;
import coda.lang.types.SchemeConstraints;
import coda.lang.types.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out the {@link RecordLayout}. A field's index is the number of fields that sort before it.
 * Where that depends on a variable that a {@code let} generalises, the {@code let} takes that
 * variable's share as a parameter. A variable that is never solved stands for no fields.
 */
public final class FieldIndexAssignment {
  /**
   * One variable's share of the fields before a label. A slot's is the same for all, so it has no
   * label.
   */
  private record Share(Type.Variable variable, @Nullable String label) {}

  /**
   * An index that a definition takes: a share plus a constant, chosen to make its first use plain.
   */
  private record Parameter(Share share, int offset, Pattern.Variable binder) {}

  /**
   * The fields before a label in a record or in the rest of one, or else those in a slot; plus a
   * constant.
   */
  private record Count(Type type, @Nullable String label, int offset) {}

  private record Sum(int known, List<Share> unknown) {}

  private final List<Count> counts = new ArrayList<>();
  private final Map<Span, Count> fields = new HashMap<>();
  private final Map<Span, List<Count>> arguments = new HashMap<>();
  private final Map<Share, Parameter> parameters = new HashMap<>();
  private final IdentityHashMap<Statement, RecordLayout.Abstraction> abstractions =
      new IdentityHashMap<>();

  /** How many parameters the present top-level declaration has; they are named in turn. */
  private int named;

  /** Notes that a label stands for its index in a record type. */
  public void locate(Name label, Type record) {
    fields.put(label.span(), count(record, label.text(), 0));
  }

  /** Notes a label whose index is known. */
  public void place(Name label, int index) {
    fields.put(label.span(), new Count(Row.ABSENT, label.text(), index));
  }

  /** Notes that a name is passed the indexes of some labels in a record type. */
  public void pass(Name use, Type record, List<String> labels) {
    arguments.put(use.span(), labels.stream().map(label -> count(record, label, 0)).toList());
  }

  private Count count(Type type, @Nullable String label, int offset) {
    counts.add(new Count(type, label, offset));
    return counts.get(counts.size() - 1);
  }

  public int mark() {
    return counts.size();
  }

  /** Gives a statement the parameters that all since a mark needs. Each use must pass them. */
  public SchemeConstraints generalise(
      int mark, Statement statement, List<Pattern.Variable> names, Set<Type.Variable> generalised) {
    List<Parameter> taken = new ArrayList<>();
    for (Count count :
        generalised.isEmpty() ? List.<Count>of() : counts.subList(mark, counts.size())) {
      Sum sum = sum(count);
      for (Share share : sum.unknown) {
        if (generalised.contains(share.variable) && !parameters.containsKey(share)) {
          String name = (char) ('I' + named % 6) + (named < 6 ? "" : Integer.toString(named / 6));
          named++;
          taken.add(
              new Parameter(
                  share,
                  share.label == null ? 0 : sum.known,
                  new Pattern.Variable(name, names.get(0).span())));
          parameters.put(share, taken.get(taken.size() - 1));
        }
      }
    }
    if (taken.isEmpty()) {
      return SchemeConstraints.NONE;
    }
    abstractions.put(
        statement,
        new RecordLayout.Abstraction(taken.stream().map(Parameter::binder).toList(), names));
    return (use, copies) ->
        arguments.put(
            use.span(),
            taken.stream()
                .map(
                    each ->
                        count(
                            copies.getOrDefault(each.share.variable, Row.ABSENT),
                            each.share.label,
                            each.offset))
                .toList());
  }

  public void finishDeclaration() {
    counts.clear();
    named = 0;
  }

  private static Sum sum(Count count) {
    int known = count.offset;
    List<Share> unknown = new ArrayList<>();
    Collection<Type> slots = List.of(count.type);
    if (count.label != null) {
      Row row = Row.of(count.type);
      slots = row.slots().headMap(count.label).values();
      if (row.rest() instanceof Type.Variable rest) {
        unknown.add(new Share(rest, count.label));
      }
    }
    for (Type slot : slots) {
      if (slot.resolved() instanceof Type.Variable variable) {
        unknown.add(new Share(variable, null));
      } else if (Row.fieldIn(slot) != null) {
        known++;
      }
    }
    return new Sum(known, unknown);
  }

  /** Returns the layout, once all types are known. */
  public RecordLayout finish() {
    Map<Span, FieldIndex> located = new HashMap<>();
    Map<Span, List<FieldIndex>> passed = new HashMap<>();
    fields.forEach((label, count) -> located.put(label, index(count)));
    arguments.forEach((use, each) -> passed.put(use, each.stream().map(this::index).toList()));
    return new RecordLayout(located, passed, abstractions);
  }

  private FieldIndex index(Count count) {
    Sum sum = sum(count);
    List<Parameter> used =
        sum.unknown.stream().flatMap(share -> Stream.ofNullable(parameters.get(share))).toList();
    return new FieldIndex(
        sum.known - used.stream().mapToInt(Parameter::offset).sum(),
        used.stream().map(Parameter::binder).toList());
  }
}
