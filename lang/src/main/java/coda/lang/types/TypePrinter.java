package coda.lang.types;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes types as they are written in code. One printer gives a variable one name throughout. A
 * type that contains itself is written once, and named with {@code as}.
 */
public final class TypePrinter {
  /** Stands on each side of a key's number until it is known which keys need a name. */
  private static final String MARK = "\0";

  /** What may get a name: a variable, or a record that contains itself. */
  private static final class Key {
    final int number;
    int mentions;
    @Nullable String name;

    Key(int number) {
      this.number = number;
    }
  }

  private final IdentityHashMap<Type, Key> keys = new IdentityHashMap<>();
  private final List<Type> keyed = new ArrayList<>();
  private final Deque<Type> enclosing = new ArrayDeque<>();
  private final boolean marksUnknowns;
  private final TypeSize size = new TypeSize();
  private int names;

  private TypePrinter(boolean marksUnknowns) {
    this.marksUnknowns = marksUnknowns;
  }

  /** Returns a printer for the types of one message. */
  public static TypePrinter forMessage() {
    return new TypePrinter(false);
  }

  /** Writes the type of a top-level name. A variable that was not generalised is {@code '_a}. */
  public static String signature(Type type) {
    return new TypePrinter(true).print(type);
  }

  /** The rest of a record, and a slot, are named only if they are mentioned twice. */
  public String print(Type type) {
    keys.values().forEach(key -> key.mentions = 0);
    String[] pieces = draft(type).split(MARK, -1);
    for (int i = 1; i < pieces.length; i += 2) {
      Type named = keyed.get(Integer.parseInt(pieces[i].replace("?", "")));
      Key key = requireNonNull(keys.get(named));
      if (pieces[i].endsWith("?") && key.mentions < 2) {
        pieces[i] = "";
        continue;
      }
      if (key.name == null) {
        boolean unknown =
            marksUnknowns && named instanceof Type.Variable variable && variable.level == 0;
        key.name =
            (unknown ? "'_" : "'") + (char) ('a' + names % 26) + (names < 26 ? "" : names / 26);
        names++;
      }
      pieces[i] = key.name;
    }
    return String.join("", pieces);
  }

  private String draft(Type type) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      return mention(type.resolved(), "");
    }
    size.count(applied);
    Former former = applied.former();
    if (former == Former.Builtin.FUNCTION) {
      return operand(applied.argument(0)) + " -> " + draft(applied.argument(1));
    } else if (former instanceof Former.Scalar scalar) {
      return marksUnknowns ? scalar.kind().preferred().toString() : scalar.kind().toString();
    } else if (former instanceof Former.Abstract hidden) {
      return hidden.binder().name();
    } else if (former == Former.Builtin.VARIATION) {
      return tuple(Type.tuple(applied.arguments().subList(0, 2))) + " variation";
    } else if (former instanceof Former.Tuple) {
      return applied.arguments().isEmpty() ? "unit" : tuple(applied);
    } else if (former instanceof Former.Fields) {
      return record(applied);
    }
    String name =
        former instanceof DataType data ? data.name() : former.toString().toLowerCase(Locale.ROOT);
    return switch (applied.arguments().size()) {
      case 0 -> name;
      case 1 -> operand(applied.argument(0)) + " " + name;
      default -> tuple(applied) + " " + name;
    };
  }

  private String tuple(Type.Applied type) {
    return type.arguments().stream().map(this::draft).collect(joining(", ", "(", ")"));
  }

  private String operand(Type type) {
    boolean arrow =
        type.resolved() instanceof Type.Applied a && a.former() == Former.Builtin.FUNCTION;
    return arrow ? "(" + draft(type) + ")" : draft(type);
  }

  /** Inference unrolls cycles, so a record is looked for by its shape among those already named. */
  private String record(Type.Applied type) {
    Optional<Type> earlier =
        Stream.concat(enclosing.stream(), keyed.stream().filter(Row::isRecord))
            .filter(other -> Shapes.same(type, other))
            .findFirst();
    if (earlier.isPresent()) {
      return mention(earlier.get(), "");
    }
    enclosing.push(type);
    String text = fields(Row.of(type));
    enclosing.pop();
    return keys.containsKey(type) ? "(" + text + " as " + mention(type, "") + ")" : text;
  }

  private String fields(Row row) {
    List<String> parts = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    row.slots()
        .forEach(
            (label, slot) -> {
              Type field = Row.fieldIn(slot);
              if (field != null) {
                parts.add(label + " : " + draft(field));
              } else if (row.lacks(label)) {
                absent.add(label);
              } else {
                parts.add(label + "?" + mention(slot.resolved(), "?"));
              }
            });
    if (row.rest() instanceof Type.Variable) {
      parts.add(
          ".."
              + mention(row.rest(), "?")
              + (absent.isEmpty() ? "" : " without " + String.join(", ", absent)));
    }
    return "{" + String.join(", ", parts) + "}";
  }

  private String mention(Type type, String optional) {
    Key key = keys.computeIfAbsent(type, t -> new Key(keyed.size()));
    if (key.number == keyed.size()) {
      keyed.add(type);
    }
    key.mentions++;
    return MARK + key.number + optional + MARK;
  }
}
