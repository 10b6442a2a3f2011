package coda.lang.infer;

import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.types.DataType;
import coda.lang.types.TypeConstructor;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a value that no pattern matches, and patterns that no value reaches, with the usefulness
 * test of Maranget's "Warnings for Pattern Matching". The patterns are well typed.
 */
final class ExhaustivenessCheck {
  /** The test is exponential at worst. */
  private static final int MAX_STEPS = 20_000_000;

  /** Looking for unused cases takes time in the square of their number. */
  private static final int MAX_CASES_FOR_WARNINGS = 200;

  private enum ListHead {
    EMPTY,
    CONS
  }

  /** A pattern, or an example of values. The head is null for "anything". */
  private record Shape(@Nullable Object head, List<Shape> parts) {
    static final Shape ANY = new Shape(null, List.of());
  }

  private final Map<Name, DataType.Constructor> constructors;
  private final Span span;
  private long steps;

  ExhaustivenessCheck(Map<Name, DataType.Constructor> constructors, Span span) {
    this.constructors = constructors;
    this.span = span;
  }

  void checkMatch(List<Pattern> patterns, DiagnosticCollector diagnostics) {
    List<List<Shape>> rows = new ArrayList<>();
    for (Pattern pattern : patterns) {
      List<Shape> row = List.of(shapeOf(pattern));
      if (patterns.size() <= MAX_CASES_FOR_WARNINGS && unmatched(rows, row) == null) {
        diagnostics.warning(
            "unused-case",
            pattern.span(),
            "the cases above match all that this one does",
            "remove it, or move it up");
      }
      rows.add(row);
    }
    List<Shape> missed = unmatched(rows, List.of(Shape.ANY));
    if (missed != null) {
      String example = print(missed.get(0), false);
      diagnostics.error(
          "missing-case",
          span,
          "this match has no case for `" + example + "`",
          "add `| " + example + " -> …`");
    }
  }

  void checkIrrefutable(Pattern pattern, DiagnosticCollector diagnostics) {
    List<Shape> missed = unmatched(List.of(List.of(shapeOf(pattern))), List.of(Shape.ANY));
    if (missed != null) {
      diagnostics.error(
          "missing-case",
          span,
          "this pattern does not match `" + print(missed.get(0), false) + "`",
          "use `match`, with a case for each value");
    }
  }

  private Shape shapeOf(Pattern pattern) {
    if (pattern instanceof Pattern.Scalar scalar) {
      return new Shape(scalar.value(), List.of());
    } else if (pattern instanceof Pattern.Annotated annotated) {
      return shapeOf(annotated.pattern());
    } else if (pattern instanceof Pattern.Tuple tuple) {
      return new Shape(
          new TypeConstructor.Tuple(tuple.items().size()),
          tuple.items().stream().map(this::shapeOf).toList());
    } else if (pattern instanceof Pattern.RecordOf record) {
      return new Shape(
          new TypeConstructor.Fields(
              record.fields().stream().map(field -> field.label().text()).toList()),
          record.fields().stream().map(field -> shapeOf(field.pattern())).toList());
    } else if (pattern instanceof Pattern.Construct construct) {
      Pattern payload = construct.payload();
      return new Shape(
          constructors.get(construct.constructor()),
          payload == null ? List.of() : List.of(shapeOf(payload)));
    } else if (pattern instanceof Pattern.ListOf list) {
      Shape shape =
          list.rest() == null ? new Shape(ListHead.EMPTY, List.of()) : shapeOf(list.rest());
      for (int i = list.items().size() - 1; i >= 0; i--) {
        shape = new Shape(ListHead.CONS, List.of(shapeOf(list.items().get(i)), shape));
      }
      return shape;
    }
    return Shape.ANY;
  }

  /** Returns values that fit a vector of shapes and match none of some rows, or null. */
  private @Nullable List<Shape> unmatched(List<List<Shape>> rows, List<Shape> vector) {
    steps += 1L + (long) rows.size() * vector.size();
    if (steps > MAX_STEPS) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "match-too-large",
              span,
              "checking the cases of this match goes past the limit of "
                  + Prose.count(MAX_STEPS, "step"),
              "split it into smaller matches"));
    }
    if (rows.isEmpty()) {
      return vector;
    }
    if (rows.stream().anyMatch(row -> row.stream().allMatch(shape -> shape.head == null))) {
      return null;
    }
    Set<String> labels = new TreeSet<>();
    Stream.concat(rows.stream(), Stream.of(vector))
        .forEach(
            row ->
                labels.addAll(
                    row.get(0).head instanceof TypeConstructor.Fields fields
                        ? fields.labels()
                        : List.of()));
    if (!labels.isEmpty()) {
      TypeConstructor.Fields all = new TypeConstructor.Fields(List.copyOf(labels));
      return unmatchedUnder(
          all, rows.stream().map(row -> widened(row, all)).toList(), widened(vector, all));
    }
    Object wanted = vector.get(0).head;
    if (wanted != null) {
      return unmatchedUnder(wanted, rows, vector);
    }
    Map<Object, List<List<Shape>>> byHead = new LinkedHashMap<>();
    List<List<Shape>> general = new ArrayList<>();
    for (List<Shape> row : rows) {
      Object head = row.get(0).head;
      (head == null ? general : byHead.computeIfAbsent(head, h -> new ArrayList<>())).add(row);
    }
    Object absent = byHead.isEmpty() ? null : absentHead(byHead.keySet());
    if (byHead.isEmpty() || absent != null) {
      List<Shape> rest =
          unmatched(general.stream().map(row -> open(row, 0)).toList(), open(vector, 0));
      return rest == null
          ? null
          : join(absent == null ? Shape.ANY : new Shape(absent, anything(arity(absent))), rest);
    }
    for (Map.Entry<Object, List<List<Shape>>> group : byHead.entrySet()) {
      group.getValue().addAll(general);
      List<Shape> found = unmatchedUnder(group.getKey(), group.getValue(), vector);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable List<Shape> unmatchedUnder(
      Object head, List<List<Shape>> rows, List<Shape> vector) {
    int arity = arity(head);
    List<List<Shape>> opened =
        rows.stream()
            .filter(row -> row.get(0).head == null || head.equals(row.get(0).head))
            .map(row -> open(row, arity))
            .toList();
    List<Shape> found = unmatched(opened, open(vector, arity));
    return found == null
        ? null
        : join(new Shape(head, found.subList(0, arity)), found.subList(arity, found.size()));
  }

  /**
   * Record patterns name only some fields, so the first shape of a row gets all that its column
   * names.
   */
  private static List<Shape> widened(List<Shape> row, TypeConstructor.Fields all) {
    List<Shape> parts = new ArrayList<>(anything(all.labels().size()));
    if (row.get(0).head instanceof TypeConstructor.Fields own) {
      for (int i = 0; i < own.labels().size(); i++) {
        parts.set(
            Collections.binarySearch(all.labels(), own.labels().get(i)), row.get(0).parts.get(i));
      }
    }
    return join(new Shape(all, parts), row.subList(1, row.size()));
  }

  /** Replaces the first shape of a row with its parts. */
  private static List<Shape> open(List<Shape> row, int arity) {
    List<Shape> opened =
        new ArrayList<>(row.get(0).head == null ? anything(arity) : row.get(0).parts);
    opened.addAll(row.subList(1, row.size()));
    return opened;
  }

  private static List<Shape> join(Shape first, List<Shape> rest) {
    List<Shape> row = new ArrayList<>(List.of(first));
    row.addAll(rest);
    return row;
  }

  private static List<Shape> anything(int count) {
    return Collections.nCopies(count, Shape.ANY);
  }

  private static int arity(Object head) {
    if (head instanceof DataType.Constructor constructor) {
      return constructor.payload() == null ? 0 : 1;
    }
    if (head instanceof TypeConstructor.Tuple tuple) {
      return tuple.size();
    }
    if (head instanceof TypeConstructor.Fields fields) {
      return fields.labels().size();
    }
    return head == ListHead.CONS ? 2 : 0;
  }

  /** Returns a head of the same type as some, which is not among them, or null. */
  private static @Nullable Object absentHead(Set<Object> heads) {
    Object sample = heads.iterator().next();
    Stream<?> all;
    if (sample instanceof DataType.Constructor constructor) {
      all = constructor.owner().constructors().stream();
    } else if (sample instanceof Boolean) {
      all = Stream.of(false, true);
    } else if (sample instanceof Long) {
      all = Stream.iterate(0L, n -> n + 1);
    } else if (sample instanceof Double) {
      all = Stream.iterate(0.0, x -> x + 1);
    } else if (sample instanceof String) {
      all = Stream.iterate("", text -> text + "a");
    } else {
      all = sample instanceof ListHead ? Stream.of(ListHead.values()) : Stream.empty();
    }
    return all.filter(head -> !heads.contains(head)).findFirst().orElse(null);
  }

  private static String print(Shape shape, boolean asOperand) {
    Object head = shape.head;
    String text;
    if (head instanceof TypeConstructor.Tuple) {
      return shape.parts.stream().map(part -> print(part, false)).collect(joining(", ", "(", ")"));
    } else if (head instanceof TypeConstructor.Fields fields) {
      return IntStream.range(0, shape.parts.size())
          .filter(i -> shape.parts.get(i).head != null)
          .mapToObj(i -> fields.labels().get(i) + " = " + print(shape.parts.get(i), false))
          .collect(joining(", ", "{", "}"));
    } else if (head instanceof DataType.Constructor constructor) {
      text =
          constructor.name()
              + shape.parts.stream().map(part -> " " + print(part, true)).collect(joining());
    } else if (head instanceof ListHead) {
      text =
          shape.parts.isEmpty()
              ? "[]"
              : print(shape.parts.get(0), true) + " :: " + print(shape.parts.get(1), false);
    } else {
      text = head instanceof String string ? Escapes.quoted(string) : Objects.toString(head, "_");
    }
    return asOperand && !shape.parts.isEmpty() ? "(" + text + ")" : text;
  }
}
