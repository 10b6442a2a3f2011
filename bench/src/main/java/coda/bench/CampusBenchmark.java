package coda.bench;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.context.syntax.Atom;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Fact;
import coda.context.syntax.Rule;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One change and then one goal, against answering that goal from the bare facts. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class CampusBenchmark {
  private final Campus campus = new Campus();
  private final List<Fact> facts = new ArrayList<>();
  private final List<Rule> rules =
      ClauseParser.file(
              new Source("campus.dl", campus.workload.facts() + campus.workload.rules()),
              new DiagnosticCollector(),
              atom -> facts.add(atom.toFact()))
          .rules();
  private final List<Fact> changes =
      campus.changes.stream()
          .flatMap(
              change ->
                  FactChange.parse(List.of(), List.of(change.old(), change.fresh()))
                      .told()
                      .stream())
          .map(Atom::toFact)
          .toList();
  private final Query query = Query.parse(new Source("goal", Campus.GOAL));
  private final Database database = load();
  private final PreparedGoal goal = query.prepare(database);
  private final PreparedGoal other =
      Query.parse(new Source("goal", "adapt(u8, Action)")).prepare(database);
  private int next;

  private Database load() {
    Database loaded = new Database(rules, Database.DEFAULT_MAX_DERIVED);
    facts.forEach(loaded::tell);
    return loaded;
  }

  @Benchmark
  public Object change() {
    database.retract(changes.get(next));
    database.tell(changes.get(next + 1));
    next = (next + 2) % changes.size();
    return List.copyOf(goal.answers(List.of()));
  }

  /** With a second goal, the conclusions for everyone are kept up to date. */
  @Benchmark
  public Object shared() {
    change();
    return List.copyOf(other.answers(List.of()));
  }

  @Benchmark
  public Object fresh() {
    return List.copyOf(query.prepare(load()).answers(List.of()));
  }
}
