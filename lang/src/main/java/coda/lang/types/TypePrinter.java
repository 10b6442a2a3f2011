package coda.lang.types;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Writes types as they are written in code. One printer gives a variable one name throughout. */
public final class TypePrinter {
  private final Map<Type, String> names = new HashMap<>();
  private final boolean marksUnknowns;
  private final TypeSize size = new TypeSize();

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

  public String print(Type type) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      return variable((Type.Variable) type.resolved());
    }
    size.count(applied);
    Former former = applied.former();
    if (former == Former.Builtin.FUNCTION) {
      return operand(applied.argument(0)) + " -> " + print(applied.argument(1));
    } else if (former instanceof Former.Scalar scalar) {
      return marksUnknowns ? scalar.kind().preferred().toString() : scalar.kind().toString();
    } else if (former instanceof Former.Tuple) {
      return applied.arguments().isEmpty() ? "unit" : tuple(applied);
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
    return type.arguments().stream().map(this::print).collect(joining(", ", "(", ")"));
  }

  private String operand(Type type) {
    boolean arrow =
        type.resolved() instanceof Type.Applied a && a.former() == Former.Builtin.FUNCTION;
    return arrow ? "(" + print(type) + ")" : print(type);
  }

  private String variable(Type.Variable variable) {
    int number = names.size();
    String prefix = marksUnknowns && variable.level == 0 ? "'_" : "'";
    return names.computeIfAbsent(
        variable, v -> prefix + (char) ('a' + number % 26) + (number < 26 ? "" : number / 26));
  }
}
