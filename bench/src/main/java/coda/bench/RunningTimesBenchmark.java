package coda.bench;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One change among many running times: a door opens or shuts, and a millisecond passes. All the
 * other doors are open, and their times are far from running out.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class RunningTimesBenchmark {
  private static final String APP =
      """
      context { system open(int).  aired(D) :- open(D) within 30d. }
      on open(?d) for 30d -> println "${d} is open"
      on not aired(0) -> println "stuffy"
      """;

  @Param({"100", "100000"})
  public int times;

  private final Host host =
      Host.builder().source(new Source("host.dl", "volatile open(_).")).build();
  private long changes;

  @Setup
  public void load() {
    host.change(
        List.of(), IntStream.range(0, times).mapToObj(door -> "open(" + door + ")").toList());
    host.loadUnverified(Coda.compile(new Source("app.coda", APP)).orElseThrow()).start();
  }

  @Benchmark
  public void change() {
    List<String> door = List.of("open(" + changes / 2 * 7919 % times + ")");
    boolean shuts = changes++ % 2 == 0;
    host.change(shuts ? door : List.of(), shuts ? List.of() : door);
    host.advance(Duration.ofMillis(1));
  }
}
