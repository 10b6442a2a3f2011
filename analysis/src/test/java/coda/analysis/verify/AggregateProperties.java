package coda.analysis.verify;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Engine;
import coda.analysis.ground.CartesianProduct;
import coda.context.Source;
import coda.context.engine.Arithmetic;
import coda.context.engine.Database;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * Holds the verdict on an invariant with an aggregate against the engine's answer in each state of
 * the host.
 */
class AggregateProperties {
  /**
   * An envelope, and for each of its parts the sets of facts that the part allows, or a sample of
   * them.
   */
  private record Envelope(String text, List<List<String>> parts, boolean isKnown) {
    List<String> states() {
      return CartesianProduct.of(parts).stream().map(facts -> String.join(" ", facts)).toList();
    }
  }

  private static final List<String> KEYS = List.of("a", "b", "c", "d", "e", "f", "g");

  private static Envelope envelope(Random random, boolean floats) {
    StringBuilder text = new StringBuilder();
    List<List<String>> parts = new ArrayList<>();
    int kind = random.nextInt(floats ? 2 : 6);
    // Seven unlike values have too many sums to list.
    for (String key : KEYS.subList(0, kind == 0 ? 7 : 3)) {
      String number =
          floats
              ? Double.toString((random.nextInt(300) - 50) / 10.0)
              : Integer.toString(random.nextInt(kind == 0 ? 300 : 8) - 3);
      String fact = "w(" + key + ", " + number + ").";
      List<String> range =
          IntStream.rangeClosed(-1, 2).mapToObj(i -> "w(" + key + ", " + i + ").").toList();
      if (kind < 2 || key.equals("c")) {
        text.append("volatile ").append(fact).append('\n');
        parts.add(List.of("", fact));
      } else if (kind < 4) {
        text.append("oneof w(")
            .append(key)
            .append(", -1..2)")
            .append(kind == 2 ? "" : ", off(" + key + ")")
            .append(".\n");
        parts.add(kind == 2 ? range : Stream.concat(range.stream(), Stream.of("")).toList());
      } else {
        text.append(kind == 4 ? "volatile w(" + key + ", _).\n" : "volatile w(_, -1..2).\n");
        parts.add(
            List.of(
                "",
                range.get(0),
                range.get(3),
                String.join(" ", range),
                kind == 4
                    ? "w(" + key + ", 90). w(" + key + ", 91)."
                    : "w(x, 2). w(y, 2). w(z, 2)."));
      }
    }
    return new Envelope(text.toString(), parts, kind < 2);
  }

  @Property(seed = "5", tries = 150)
  void theVerdictIsSoundAndForKnownValuesExact(
      @ForAll Random random, @ForAll Literal.Comparison comparison) {
    boolean floats = random.nextInt(4) == 0;
    Envelope envelope = envelope(random, floats);
    String function =
        pick(random, "count", "count", "sum W", "sum W", "sum (W * 2)", "min W", "max W", "mean W");
    String body =
        pick(
            random,
            "w(K, W)",
            "w(_, W)",
            "w(_, W), W > 0",
            "w(K, W), w(_, W)",
            "copy(K, W)",
            "w(K, W), not w(a, W)");
    String rules =
        "copy(K, W) :- w(K, W). value(V) :- A = %s : { %s }, V = %s."
            .formatted(
                function,
                body,
                floats ? "A" : pick(random, "A", "A", "A + 7", "3 - A", "A - 2 + 1"));
    Set<Constant> values = new TreeSet<>();
    envelope.states().forEach(state -> values.addAll(valuesIn(state + rules)));

    // A bound at or beside a value that occurs is the hardest to get right.
    List<Constant> bounds = new ArrayList<>(values);
    bounds.add(Constant.of(1L));
    Constant bound =
        bounds.get(
            random.nextBoolean()
                ? random.nextInt(bounds.size())
                : random.nextBoolean() ? 0 : Math.max(0, values.size() - 1));

    String app =
        "context { system w(string, %s). %s :- value(V), V %s %s. }"
            .formatted(floats ? "float" : "int", rules, comparison.symbol(), bound);
    boolean breaks = values.stream().anyMatch(value -> Arithmetic.holds(comparison, value, bound));
    boolean viable = Verdicts.of(app, envelope.text, Engine.SYMBOLIC).isViable();

    assertThat(viable && breaks).as("%s\n%s", envelope.text, app).isFalse();
    boolean counts = function.equals("count") && envelope.text.contains("oneof");
    if ((envelope.isKnown && !function.startsWith("mean")) || counts) {
      assertThat(viable).as("%s\n%s", envelope.text, app).isEqualTo(!breaks);
    }
    Statistics.label("accepted")
        .collect(viable)
        .coverage(c -> c.check(true).percentage(p -> p > 5));
  }

  private static List<Constant> valuesIn(String program) {
    List<Atom> facts = new ArrayList<>();
    Database database =
        new Database(
            ClauseParser.file(
                    new Source("state.dl", program), new DiagnosticCollector(), facts::add)
                .rules(),
            Database.DEFAULT_MAX_DERIVED);
    facts.forEach(fact -> database.tell(fact.toFact()));
    return Query.parse(new Source("goal", "value(V)")).prepare(database).answers(List.of()).stream()
        .map(row -> row.get(0))
        .toList();
  }

  private static String pick(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }
}
