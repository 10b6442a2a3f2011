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
 * Finds missing and unused cases, with the usefulness algorithm of Maranget's "Warnings for Pattern
 * Matching".
 *
 * <p>A vector of patterns is useful for a matrix of patterns if some values match the vector and no
 * row of the matrix. A case is unused if it is not useful for the cases above it. A match is
 * exhaustive if {@code _} is not useful for all its cases. The patterns must be well typed.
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

  /**
   * A head applied to patterns, or a wildcard if the head is null. It also serves as an example of
   * values.
   *
   * @param head a literal, a {@link DataType.Constructor}, a {@link ListHead}, or the type
   *     constructor of a tuple or a record
   */
  private record SimplePattern(@Nullable Object head, List<SimplePattern> arguments) {
    static final SimplePattern WILDCARD = new SimplePattern(null, List.of());
  }

  private final Map<Name, DataType.Constructor> constructors;
  private final Span span;
  private long steps;

  ExhaustivenessCheck(Map<Name, DataType.Constructor> constructors, Span span) {
    this.constructors = constructors;
    this.span = span;
  }

  void checkMatch(List<Pattern> patterns, DiagnosticCollector diagnostics) {
    List<List<SimplePattern>> matrix = new ArrayList<>();
    for (Pattern pattern : patterns) {
      List<SimplePattern> row = List.of(simplify(pattern));
      if (patterns.size() <= MAX_CASES_FOR_WARNINGS && witness(matrix, row) == null) {
        diagnostics.warning(
            "unused-case",
            pattern.span(),
            "the cases above match all that this one does",
            "remove it, or move it up");
      }
      matrix.add(row);
    }
    List<SimplePattern> missed = witness(matrix, List.of(SimplePattern.WILDCARD));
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
    List<SimplePattern> missed =
        witness(List.of(List.of(simplify(pattern))), List.of(SimplePattern.WILDCARD));
    if (missed != null) {
      diagnostics.error(
          "missing-case",
          span,
          "this pattern does not match `" + print(missed.get(0), false) + "`",
          "use `match`, with a case for each value");
    }
  }

  private SimplePattern simplify(Pattern pattern) {
    if (pattern instanceof Pattern.Scalar scalar) {
      return new SimplePattern(scalar.value(), List.of());
    } else if (pattern instanceof Pattern.Annotated annotated) {
      return simplify(annotated.pattern());
    } else if (pattern instanceof Pattern.Tuple tuple) {
      return new SimplePattern(
          new TypeConstructor.Tuple(tuple.items().size()),
          tuple.items().stream().map(this::simplify).toList());
    } else if (pattern instanceof Pattern.RecordOf record) {
      return new SimplePattern(
          new TypeConstructor.Fields(
              record.fields().stream().map(field -> field.label().text()).toList()),
          record.fields().stream().map(field -> simplify(field.pattern())).toList());
    } else if (pattern instanceof Pattern.Construct construct) {
      Pattern payload = construct.payload();
      return new SimplePattern(
          constructors.get(construct.constructor()),
          payload == null ? List.of() : List.of(simplify(payload)));
    } else if (pattern instanceof Pattern.ListOf list) {
      SimplePattern simple =
          list.rest() == null
              ? new SimplePattern(ListHead.EMPTY, List.of())
              : simplify(list.rest());
      for (int i = list.items().size() - 1; i >= 0; i--) {
        simple = new SimplePattern(ListHead.CONS, List.of(simplify(list.items().get(i)), simple));
      }
      return simple;
    }
    return SimplePattern.WILDCARD;
  }

  /**
   * Returns values that match a vector and no row of a matrix, or null if the vector is not useful.
   */
  private @Nullable List<SimplePattern> witness(
      List<List<SimplePattern>> matrix, List<SimplePattern> vector) {
    steps += 1L + (long) matrix.size() * vector.size();
    if (steps > MAX_STEPS) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "match-too-large",
              span,
              "checking the cases of this match goes past the limit of "
                  + Prose.count(MAX_STEPS, "step"),
              "split it into smaller matches"));
    }
    if (matrix.isEmpty()) {
      return vector;
    }
    if (matrix.stream().anyMatch(row -> row.stream().allMatch(simple -> simple.head == null))) {
      return null;
    }
    Set<String> labels = new TreeSet<>();
    Stream.concat(matrix.stream(), Stream.of(vector))
        .forEach(
            row ->
                labels.addAll(
                    row.get(0).head instanceof TypeConstructor.Fields fields
                        ? fields.labels()
                        : List.of()));
    if (!labels.isEmpty()) {
      TypeConstructor.Fields all = new TypeConstructor.Fields(List.copyOf(labels));
      return witnessSpecialised(
          all,
          matrix.stream().map(row -> withAllFields(row, all)).toList(),
          withAllFields(vector, all));
    }
    Object wanted = vector.get(0).head;
    if (wanted != null) {
      return witnessSpecialised(wanted, matrix, vector);
    }
    Map<Object, List<List<SimplePattern>>> byHead = new LinkedHashMap<>();
    List<List<SimplePattern>> defaultRows = new ArrayList<>();
    for (List<SimplePattern> row : matrix) {
      Object head = row.get(0).head;
      (head == null ? defaultRows : byHead.computeIfAbsent(head, h -> new ArrayList<>())).add(row);
    }
    Object missing = byHead.isEmpty() ? null : missingHead(byHead.keySet());
    if (byHead.isEmpty() || missing != null) {
      List<SimplePattern> rest =
          witness(
              defaultRows.stream().map(row -> specialiseRow(row, 0)).toList(),
              specialiseRow(vector, 0));
      return rest == null
          ? null
          : prepend(
              missing == null
                  ? SimplePattern.WILDCARD
                  : new SimplePattern(missing, wildcards(arity(missing))),
              rest);
    }
    for (Map.Entry<Object, List<List<SimplePattern>>> group : byHead.entrySet()) {
      group.getValue().addAll(defaultRows);
      List<SimplePattern> found = witnessSpecialised(group.getKey(), group.getValue(), vector);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /**
   * Finds a witness whose first value has a given head, in Maranget's specialised matrix for that
   * head.
   */
  private @Nullable List<SimplePattern> witnessSpecialised(
      Object head, List<List<SimplePattern>> matrix, List<SimplePattern> vector) {
    int arity = arity(head);
    List<List<SimplePattern>> specialised =
        matrix.stream()
            .filter(row -> row.get(0).head == null || head.equals(row.get(0).head))
            .map(row -> specialiseRow(row, arity))
            .toList();
    List<SimplePattern> found = witness(specialised, specialiseRow(vector, arity));
    return found == null
        ? null
        : prepend(
            new SimplePattern(head, found.subList(0, arity)), found.subList(arity, found.size()));
  }

  /**
   * Pads the first pattern of a row with wildcards, to all the labels that its column names. A
   * record pattern may name only some fields.
   */
  private static List<SimplePattern> withAllFields(
      List<SimplePattern> row, TypeConstructor.Fields all) {
    List<SimplePattern> arguments = new ArrayList<>(wildcards(all.labels().size()));
    if (row.get(0).head instanceof TypeConstructor.Fields own) {
      for (int i = 0; i < own.labels().size(); i++) {
        arguments.set(
            Collections.binarySearch(all.labels(), own.labels().get(i)),
            row.get(0).arguments.get(i));
      }
    }
    return prepend(new SimplePattern(all, arguments), row.subList(1, row.size()));
  }

  /** Replaces the first pattern of a row with its arguments. */
  private static List<SimplePattern> specialiseRow(List<SimplePattern> row, int arity) {
    List<SimplePattern> specialised =
        new ArrayList<>(row.get(0).head == null ? wildcards(arity) : row.get(0).arguments);
    specialised.addAll(row.subList(1, row.size()));
    return specialised;
  }

  private static List<SimplePattern> prepend(SimplePattern first, List<SimplePattern> rest) {
    List<SimplePattern> row = new ArrayList<>(List.of(first));
    row.addAll(rest);
    return row;
  }

  private static List<SimplePattern> wildcards(int count) {
    return Collections.nCopies(count, SimplePattern.WILDCARD);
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

  /**
   * Returns another head of the same type as some heads, or null if they are a complete signature.
   */
  private static @Nullable Object missingHead(Set<Object> heads) {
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

  private static String print(SimplePattern simple, boolean asOperand) {
    Object head = simple.head;
    String text;
    if (head instanceof TypeConstructor.Tuple) {
      return simple.arguments.stream()
          .map(part -> print(part, false))
          .collect(joining(", ", "(", ")"));
    } else if (head instanceof TypeConstructor.Fields fields) {
      return IntStream.range(0, simple.arguments.size())
          .filter(i -> simple.arguments.get(i).head != null)
          .mapToObj(i -> fields.labels().get(i) + " = " + print(simple.arguments.get(i), false))
          .collect(joining(", ", "{", "}"));
    } else if (head instanceof DataType.Constructor constructor) {
      text =
          constructor.name()
              + simple.arguments.stream().map(part -> " " + print(part, true)).collect(joining());
    } else if (head instanceof ListHead) {
      text =
          simple.arguments.isEmpty()
              ? "[]"
              : print(simple.arguments.get(0), true)
                  + " :: "
                  + print(simple.arguments.get(1), false);
    } else {
      text = head instanceof String string ? Escapes.quoted(string) : Objects.toString(head, "_");
    }
    return asOperand && !simple.arguments.isEmpty() ? "(" + text + ")" : text;
  }
}
