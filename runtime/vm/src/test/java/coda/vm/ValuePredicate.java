package coda.vm;

import static coda.vm.RandomValues.ValueType.FLOAT;
import static coda.vm.RandomValues.ValueType.INT;
import static coda.vm.RandomValues.ValueType.STRING;

import coda.vm.RandomHost.Part;
import coda.vm.RandomValues.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The predicates of a {@link RandomValueApp}, and what a host may say of its own. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
enum ValuePredicate {
  // The app's.
  FLAG,
  P(STRING),
  Q(STRING),
  PAIR(STRING, STRING),
  STOCK(STRING, INT),
  COUNT(INT),
  SAVED(FLOAT),

  // The host's.
  ROOM(STRING),
  NEXT(STRING, STRING),
  TAG(STRING),
  METER(STRING, INT),
  LEVEL(INT),
  LIMIT(INT),
  TEMP(FLOAT),
  WANTED(FLOAT),

  // Derived by the app's rules.
  LONE(STRING),
  LINKED(STRING, STRING),
  SHIFTED(INT),
  COLD,
  WARM;

  final List<ValueType> columns;

  ValuePredicate(ValueType... columns) {
    this.columns = List.of(columns);
  }

  String atom(List<String> terms) {
    String name = name().toLowerCase(Locale.ROOT);
    return terms.isEmpty() ? name : name + "(" + String.join(", ", terms) + ")";
  }

  private String atom(String term) {
    return atom(List.of(term));
  }

  /** Returns what an app's context says of this predicate. */
  String clauses() {
    return switch (this) {
      case FLAG, P, Q, PAIR, STOCK, COUNT, SAVED -> "";
      case LONE -> "lone(X) :- p(X), not q(X).\n";
      case LINKED -> "linked(X, Y) :- pair(X, Y). linked(X, Z) :- linked(X, Y), pair(Y, Z).\n";
      case SHIFTED -> "shifted(2). shifted(Y) :- level(X), X >= 0, X < 10000, Y = X + 1.\n";
      case COLD -> "cold :- temp(T), wanted(W), T <= W - 0.5.\n";
      case WARM -> "warm :- temp(T), wanted(W), T >= W + 0.5.\n";
      default ->
          "system "
              + atom(columns.stream().map(type -> type.name().toLowerCase(Locale.ROOT)).toList())
              + ".\n";
    };
  }

  /** Returns the ways in which a host may describe this predicate. */
  List<Part> envelopes() {
    return switch (this) {
      case ROOM ->
          List.of(Part.fixed("room(a). room(b)."), Part.fixed("room(b). room(c). room(y)."));
      case NEXT ->
          List.of(
              Part.fixed("next(a, b). next(b, c)."),
              Part.fixed("next(a, b). next(c, y)."),
              Part.any("next(a, b). volatile next(b, c).", "next(b, c)"));
      case TAG ->
          List.of(
              Part.any("volatile tag(a), tag(b).", "tag(a)", "tag(b)"),
              Part.oneOf("oneof tag(a), tag(b), tag(y).", facts("a", "b", "y")),
              Part.oneOf("tag(a). oneof tag(_).", inputs()),
              new Part("tag(b). volatile tag(_).", inputs(), inputs()));
      case METER -> {
        List<String> all =
            Stream.of("a", "b")
                .flatMap(key -> Stream.of("0", "1", "2", "3", "4").map(n -> atom(List.of(key, n))))
                .toList();
        List<String> more = Stream.concat(all.stream(), facts("y, 1", "z, 9").stream()).toList();
        yield List.of(
            Part.oneOf("oneof meter(a, 0..4). oneof meter(b, 0..4).", all),
            Part.oneOf("meter(a, 1). meter(b, 1). oneof meter(a, _). oneof meter(b, _).", all),
            new Part("meter(a, 1). volatile meter(_, _).", more, more));
      }
      case LEVEL, LIMIT ->
          List.of(
              Part.oneOf("oneof " + atom("0..3") + ".", facts("0", "1", "2", "3")),
              Part.oneOf("oneof " + atom("1..9000") + ".", facts("1", "2", "3", "4", "9000")),
              Part.oneOf(atom("2") + ". oneof " + atom("_") + ".", inputs()),
              new Part(atom("2") + ". volatile " + atom("_") + ".", inputs(), inputs()));
      case TEMP, WANTED ->
          List.of(
              Part.oneOf(
                  "oneof " + atom("0.0..2.0") + ".",
                  facts("0.0", "0.1", "0.2", "0.5", "0.6", "1.0", "1.1", "1.5", "1.6", "2.0")),
              Part.oneOf("oneof " + atom("0.5..1.0") + ".", facts("0.5", "0.6", "0.75", "1.0")),
              Part.oneOf(atom("0.5") + ". oneof " + atom("_") + ".", inputs()));
      default -> List.of(Part.fixed(""));
    };
  }

  private List<String> inputs() {
    return columns.get(0).inputs.stream().map(this::atom).toList();
  }

  private List<String> facts(String... values) {
    return Stream.of(values).map(this::atom).toList();
  }
}
