package coda.bench;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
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

/** The calls of a recursive function, with more and more advice in its app. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 4,
    jvmArgs = {"-XX:+UseSerialGC", "-XX:MaxInlineLevel=30"})
public class AdviceBenchmark {
  private static final int CALLS_OF_FIB_25 = 242_785;
  private static final Map<String, String> ADVICE =
      Map.of(
          "none", "",
          "elsewhere", "advice before {other} (x, _, _) = x",
          "before", "advice before {fib} (x, _, _) = x",
          "stack", "advice before {fib} (x, s, _) = stackcase s with { | _ -> x }");

  @Param({"none", "elsewhere", "before", "stack"})
  public String advice = "";

  private final Host host = Host.builder().build();

  @Setup
  public void load() {
    String app =
        """
        let other x = x
        let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
        %s
        every 1s -> if fib 25 <> 75025 then println "wrong"
        """
            .formatted(ADVICE.get(advice));
    host.load(Coda.compile(new Source("app.coda", app)).orElseThrow()).start();
  }

  @Benchmark
  @OperationsPerInvocation(CALLS_OF_FIB_25)
  public void call() {
    host.advance(Duration.ofSeconds(1));
  }
}
