package coda.vm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Indexes against labels: random polymorphic functions on records, applied to records of many
 * shapes, give what the same steps give on a map.
 */
class RecordProperties {
  private static final List<String> LABELS = List.of("a", "b", "c", "d", "e", "f");

  private static final Map<String, Integer> FULL =
      LABELS.stream().collect(Collectors.toMap(label -> label, label -> 0));

  /**
   * A function from records of ints to records of ints. Its model gives null where a field is
   * missing.
   */
  private record Step(String code, UnaryOperator<Map<String, Integer>> model) {
    Map<String, Integer> apply(Map<String, Integer> record) {
      return record == null ? null : model.apply(new TreeMap<>(record));
    }
  }

  private Random random;
  private int names;
  private final List<Step> defined = new ArrayList<>();

  @Property(seed = "11", tries = 300)
  void indexesFindWhatLabelsWould(@ForAll long seed) {
    random = new Random(seed);
    defined.clear();
    StringBuilder app = new StringBuilder();
    for (int i = 0; i < 5; i++) {
      Step step =
          Stream.generate(() -> step(2))
              .filter(each -> each.apply(FULL) != null)
              .findFirst()
              .orElseThrow();
      app.append("let f%d = %s\n".formatted(i, function(step)));
      defined.add(new Step("f" + i, step.model));
    }
    StringBuilder expected = new StringBuilder();
    for (int i = 0; i < 30; i++) {
      Map<String, Integer> record = new TreeMap<>();
      LABELS.stream()
          .filter(label -> random.nextInt(4) > 0)
          .forEach(label -> record.put(label, random.nextInt(100)));
      Step step = defined.get(random.nextInt(defined.size()));
      Map<String, Integer> result = step.apply(record);
      String call = "let _ = println (show (%s %s))\n".formatted(step.code, show(record));
      if (result != null) {
        app.append(call);
        expected.append(show(result)).append('\n');
      } else if (i < 3) {
        assertThat(Coda.compile(new Source("app.coda", app + call)).diagnostics())
            .as(app + call)
            .anyMatch(error -> error.code().equals("missing-field"));
      }
    }
    StringBuilder printed = new StringBuilder();
    Compilation compilation = Coda.compile(new Source("app.coda", app.toString()));
    assertThat(compilation.diagnostics()).as("%s", app).isEmpty();
    Host.builder().output(printed).build().load(compilation.orElseThrow()).start();
    assertThat(printed.toString()).as("%s", app).isEqualTo(expected.toString());
  }

  private static String show(Map<String, Integer> record) {
    return record.entrySet().stream()
        .map(field -> field.getKey() + " = " + field.getValue())
        .collect(joining(", ", "{", "}"));
  }

  private static String function(Step step) {
    return "fun r -> " + step.code + " r";
  }

  private Step step(int depth) {
    String l = LABELS.get(random.nextInt(LABELS.size()));
    String m = LABELS.get(random.nextInt(LABELS.size()));
    int n = random.nextInt(100);
    return switch (random.nextInt(depth == 0 ? 6 : 14)) {
      case 0 -> primitive("r -> {r with %s = %d}".formatted(l, n), List.of(), r -> r.put(l, n));
      case 1 -> primitive("r -> {r without %s}".formatted(l), List.of(l), r -> r.remove(l));
      case 2 ->
          primitive(
              "r -> modify(r, %s, r.%s + 1)".formatted(l, m),
              List.of(l, m),
              r -> r.put(l, r.get(m) + 1));
      case 3 ->
          primitive(
              "r -> let {%s = x} = r in {r with %s = x}".formatted(l, m),
              List.of(l),
              r -> r.put(m, r.get(l)));
      case 4 ->
          primitive(
              "r -> {{r without %s} with %s = r.%s}".formatted(l, m, l),
              List.of(l),
              r -> r.put(m, r.remove(l)));
      case 5 -> defined.isEmpty() ? step(0) : defined.get(random.nextInt(defined.size()));
      default -> compound(step(depth - 1), step(depth - 1));
    };
  }

  private static Step primitive(
      String lambda, List<String> needed, Consumer<Map<String, Integer>> change) {
    return new Step(
        "(fun " + lambda + ")",
        record -> {
          if (!record.keySet().containsAll(needed)) {
            return null;
          }
          change.accept(record);
          return record;
        });
  }

  /** Each way in which a local definition can take indexes, and mix them with those around it. */
  private Step compound(Step first, Step second) {
    String g = "g" + names++;
    String h = "h" + names++;
    String a = function(first);
    String b = function(second);
    return switch (random.nextInt(6)) {
      case 0 ->
          new Step(
              "(fun r -> let %s = %s in %s (%s r))".formatted(g, a, g, g),
              r -> first.apply(first.apply(r)));
      case 1 ->
          both("let (%s, %s) = (%s, %s) in %s (%s r)".formatted(g, h, a, b, h, g), first, second);
      case 2 ->
          both(
              "let rec %s = %s and %s = %s in %s (%s r)".formatted(g, a, h, b, h, g),
              first,
              second);
      case 3 ->
          both(
              "let %s = {p = %s, q = %s} in %s.q (%s.p r)".formatted(g, a, b, g, g), first, second);
      case 4 ->
          both(
              "let %s x = (%s r, x.z) in match %s {y = 0, z = 1} with { (s, _) -> %s s }"
                  .formatted(g, first.code, g, second.code),
              first,
              second);
      default ->
          both(
              "let %s = (fun f -> f) %s in %s (%s r)".formatted(g, first.code, second.code, g),
              first,
              second);
    };
  }

  private static Step both(String body, Step first, Step second) {
    return new Step("(fun r -> " + body + ")", record -> second.apply(first.apply(record)));
  }
}
