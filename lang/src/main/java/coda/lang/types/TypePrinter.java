package coda.lang.types;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prints types in Coda's syntax. One printer gives a variable the same name in all that it prints.
 * A recursive record is printed once and named, as in {@code ({next : 'a} as 'a)}.
 */
public final class TypePrinter {
  /** What may get a name: a variable, or a record that contains itself. */
  private static final class Key {
    int mentions;
    @Nullable String name;
  }

  /** A placeholder for a name. An optional one is printed only if its type is mentioned twice. */
  private record Mention(Type type, boolean optional) {}

  private final IdentityHashMap<Type, Key> keys = new IdentityHashMap<>();
  private final List<Type> namedRecords = new ArrayList<>();
  private final Deque<Type> enclosing = new ArrayDeque<>();
  private final RecursiveTypes cycles = new RecursiveTypes();
  private final TypeComparison shapes = new TypeComparison();

  /** Strings and mentions. */
  private final List<Object> pieces = new ArrayList<>();

  private final boolean forSignature;
  private final TypeSize size = new TypeSize();
  private int nameCount;

  private TypePrinter(boolean forSignature) {
    this.forSignature = forSignature;
  }

  /** Returns a printer for the types of one message. */
  public static TypePrinter forMessage() {
    return new TypePrinter(false);
  }

  /** Writes the type of a top-level name. A variable that was not generalised is {@code '_a}. */
  public static String signature(Type type) {
    return new TypePrinter(true).print(type);
  }

  /**
   * Prints a type. A variable for a slot or for the rest of a record is named only if it occurs
   * twice.
   */
  public String print(Type type) {
    keys.values().forEach(key -> key.mentions = 0);
    pieces.clear();
    write(type);
    return pieces.stream()
        .map(piece -> piece instanceof Mention mention ? nameOf(mention) : piece.toString())
        .collect(joining());
  }

  private String nameOf(Mention mention) {
    Key key = requireNonNull(keys.get(mention.type));
    if (mention.optional && key.mentions < 2) {
      return "";
    }
    if (key.name == null) {
      boolean isWeak =
          forSignature && mention.type instanceof Type.Variable variable && variable.level == 0;
      key.name =
          (isWeak ? "'_" : "'")
              + (char) ('a' + nameCount % 26)
              + (nameCount < 26 ? "" : nameCount / 26);
      nameCount++;
    }
    return key.name;
  }

  private void write(Type type) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      mention(type.resolved(), false);
      return;
    }
    size.count(applied);
    TypeConstructor constructor = applied.constructor();
    List<Type> arguments = applied.arguments();
    if (constructor == TypeConstructor.Builtin.FUNCTION) {
      operand(arguments.get(0));
      pieces.add(" -> ");
      write(arguments.get(1));
    } else if (constructor instanceof TypeConstructor.Scalar scalar) {
      pieces.add(
          forSignature
              ? scalar.scalarType().defaulted().toString()
              : scalar.scalarType().toString());
    } else if (constructor instanceof TypeConstructor.Abstract abstractType) {
      pieces.add(abstractType.binder().name());
    } else if (constructor == TypeConstructor.Builtin.VARIATION) {
      applied(arguments.subList(0, 2), "variation");
    } else if (constructor instanceof TypeConstructor.Tuple && arguments.isEmpty()) {
      pieces.add("unit");
    } else if (constructor instanceof TypeConstructor.Tuple) {
      tuple(arguments);
    } else if (constructor instanceof TypeConstructor.Fields) {
      record(applied);
    } else {
      applied(
          arguments,
          constructor instanceof DataType data
              ? data.name()
              : constructor.toString().toLowerCase(Locale.ROOT));
    }
  }

  private void applied(List<Type> arguments, String name) {
    if (arguments.size() == 1) {
      operand(arguments.get(0));
    } else if (!arguments.isEmpty()) {
      tuple(arguments);
    }
    pieces.add(arguments.isEmpty() ? name : " " + name);
  }

  private void tuple(List<Type> items) {
    for (int i = 0; i < items.size(); i++) {
      pieces.add(i == 0 ? "(" : ", ");
      write(items.get(i));
    }
    pieces.add(")");
  }

  private void operand(Type type) {
    if (type.resolved() instanceof Type.Applied a
        && a.constructor() == TypeConstructor.Builtin.FUNCTION) {
      tuple(List.of(type));
    } else {
      write(type);
    }
  }

  /**
   * Prints a record. Inference may unroll a cycle, so a recursive record is matched by shape, and
   * not by identity, against those that are already open or named.
   */
  private void record(Type.Applied type) {
    Optional<Type> earlier =
        cycles.reachesCycle(type)
            ? Stream.concat(enclosing.stream(), namedRecords.stream())
                .filter(other -> shapes.areSame(type, other))
                .findFirst()
            : Optional.empty();
    if (earlier.isPresent()) {
      mention(earlier.get(), false);
      return;
    }
    int start = pieces.size();
    pieces.add("{");
    enclosing.push(type);
    fields(Row.of(type));
    enclosing.pop();
    pieces.add("}");
    if (keys.containsKey(type)) {
      pieces.set(start, "({");
      pieces.add(" as ");
      mention(type, false);
      pieces.add(")");
    }
  }

  private void fields(Row row) {
    String separator = "";
    List<String> absent = new ArrayList<>();
    for (Map.Entry<String, Type> slot : row.slots().entrySet()) {
      if (row.lacks(slot.getKey())) {
        absent.add(slot.getKey());
        continue;
      }
      Type field = Row.fieldIn(slot.getValue());
      pieces.add(separator + slot.getKey() + (field == null ? "?" : " : "));
      separator = ", ";
      if (field == null) {
        mention(slot.getValue().resolved(), true);
      } else {
        write(field);
      }
    }
    if (row.rest() instanceof Type.Variable) {
      pieces.add(separator + "..");
      mention(row.rest(), true);
      pieces.add(absent.isEmpty() ? "" : " without " + String.join(", ", absent));
    }
  }

  private void mention(Type type, boolean optional) {
    if (Row.isRecord(type) && !keys.containsKey(type)) {
      namedRecords.add(type);
    }
    keys.computeIfAbsent(type, t -> new Key()).mentions++;
    pieces.add(new Mention(type, optional));
  }
}
