package coda.bench;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.host.Query;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.text.DiagnosticCollector;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/** Replaces one reading of a group, and asks for its count, its sum and its greatest. */
final class AggregateSuite {
  private static final String RULES =
      """
      load(N, S, M) :-
        N = count : { watts(_, _) }, S = sum W : { watts(_, W) }, M = max W : { watts(_, W) }.
      """;
  private static final Predicate WATTS = new Predicate("watts", 2);
  private static final int ROUNDS = 21;
  private static final int CHANGES = 20_000;

  private final Database database =
      new Database(
          ClauseParser.file(new Source("load.dl", RULES), new DiagnosticCollector(), fact -> {})
              .rules(),
          Database.DEFAULT_MAX_DERIVED);
  private final PreparedGoal load =
      Query.parse(new Source("goal", "load(N, S, M)")).prepare(database);
  private final Random random = new Random(1);
  private final int[] readings;

  private AggregateSuite(int size) {
    this.readings = random.ints(size, 0, 3000).toArray();
    IntStream.range(0, size).forEach(plug -> database.tell(readingOf(plug)));
  }

  static void changes() {
    // The first run only warms the JVM up.
    new AggregateSuite(1000).medianMicros();
    double small = new AggregateSuite(1000).medianMicros();
    double large = new AggregateSuite(1_000_000).medianMicros();
    Processes.heading("Group", "A change", "Against 1,000");
    Processes.row("1,000", String.format(Locale.ROOT, "%.1f µs", small), "");
    Processes.row(
        "1,000,000",
        String.format(Locale.ROOT, "%.1f µs", large),
        String.format(Locale.ROOT, "%.1f×", large / small));
  }

  private double medianMicros() {
    double[] micros = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      for (int i = 0; i < CHANGES; i++) {
        change();
      }
      micros[round] = (System.nanoTime() - start) / 1e3 / CHANGES;
    }
    Arrays.sort(micros);
    return micros[ROUNDS / 2];
  }

  private void change() {
    int plug = random.nextInt(readings.length);
    database.retract(readingOf(plug));
    readings[plug] = random.nextInt(3000);
    database.tell(readingOf(plug));
    database.sweep();
    if (!load.holds()) {
      throw new IllegalStateException("the group has no load");
    }
  }

  private Fact readingOf(int plug) {
    return new Fact(WATTS, List.of(new Constant.Int(plug), new Constant.Int(readings[plug])));
  }
}
