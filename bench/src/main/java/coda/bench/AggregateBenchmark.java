package coda.bench;

import coda.analysis.logic.State;
import coda.context.Source;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.host.Query;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.lang.infer.Scope;
import coda.support.text.DiagnosticCollector;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** Replaces one reading of a group, and asks for its count, its sum and its greatest. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-XX:+UseSerialGC", "-XX:MaxInlineLevel=30"})
public class AggregateBenchmark {
  private static final String RULES =
      """
      load(N, S, M) :-
        N = count : { watts(_, _) }, S = sum W : { watts(_, W) }, M = max W : { watts(_, W) }.
      """;
  private static final Predicate WATTS = new Predicate("watts", 2);

  @Param({"1000", "1000000"})
  public int size;

  private final Database database =
      new Database(
          ClauseParser.file(new Source("load.dl", RULES), new DiagnosticCollector(), fact -> {})
              .rules(),
          Database.DEFAULT_MAX_DERIVED);
  private final PreparedGoal load =
      Query.parse(new Source("goal", "load(N, S, M)")).prepare(database);
  private final Random random = new Random(1);
  private int[] readings = {};

  @Setup
  public void fill() {
    readings = random.ints(size, 0, 3000).toArray();
    IntStream.range(0, size).forEach(plug -> database.tell(readingOf(plug)));
  }

  private Fact readingOf(int plug) {
    return new Fact(WATTS, List.of(new Constant.Int(plug), new Constant.Int(readings[plug])));
  }

  @Benchmark
  public List<List<Constant>> change() {
    int plug = random.nextInt(size);
    database.retract(readingOf(plug));
    readings[plug] = random.nextInt(3000);
    database.tell(readingOf(plug));
    database.sweep();
    return load.answers(List.of());
  }
}
