package coda.bench;

import static java.util.stream.Collectors.joining;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A polymorphic function selects the last field of a record, in a loop of the VM's. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 2,
    jvmArgs = {"-XX:+UseSerialGC", "-XX:MaxInlineLevel=30"})
public class SelectionBenchmark {
  private static final int ROUNDS = 1_000_000;

  @Param({"2", "200"})
  public int fields;

  private final Host host = Host.builder().build();

  @Setup
  public void load() {
    String record =
        IntStream.range(1, fields)
            .mapToObj(i -> "f" + i + " = " + i)
            .collect(joining(", ", "{", ", z = 1}"));
    String app =
        """
        let get r = r.z
        let rec total r n sum = if n = 0 then sum else total r (n - 1) (sum + get r)
        let record = %s
        every 1s -> if total record %d 0 <> %d then println "wrong"
        """
            .formatted(record, ROUNDS, ROUNDS);
    host.load(Coda.compile(new Source("app.coda", app)).orElseThrow()).start();
  }

  @Benchmark
  @OperationsPerInvocation(ROUNDS)
  public void select() {
    host.advance(Duration.ofSeconds(1));
  }
}
