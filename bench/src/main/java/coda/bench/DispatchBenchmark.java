package coda.bench;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import dev.cel.bundle.Cel;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelException;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.runtime.CelRuntime;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One choice by the devices that a phone has, where the first case fails and the second holds. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 2,
    jvmArgs = {"-XX:+UseSerialGC", "-XX:MaxInlineLevel=30"})
public class DispatchBenchmark {
  private static final int ROUNDS = 1_000_000;

  private final Host host =
      Host.builder()
          .source(new Source("phone.dl", "device(camera). device(qr_decoder). device(screen)."))
          .build();
  private final Set<String> devices = new HashSet<>(Set.of("camera", "qr_decoder", "screen"));
  private final Map<String, ?> bindings =
      Map.of("devices", devices.stream().collect(Collectors.toMap(name -> name, name -> true)));
  private final CelRuntime.Program cel = compileCel();

  private static CelRuntime.Program compileCel() {
    Cel cel =
        CelFactory.plannerCelBuilder()
            .addVar("devices", MapType.create(SimpleType.STRING, SimpleType.BOOL))
            .build();
    try {
      return cel.createProgram(
          cel.compile(
                  "'bluetooth' in devices ? 1 : 'camera' in devices && 'qr_decoder' in devices ? 2 : 3")
              .getAst());
    } catch (CelException e) {
      throw new IllegalStateException(e);
    }
  }

  @Setup
  public void load() {
    String app =
        """
        context { system device(string). }
        let choose () = adapt { | device(bluetooth) -> 1 | device(camera), device(qr_decoder) -> 2 | _ -> 3 }
        let rec total n sum = if n = 0 then sum else total (n - 1) (sum + choose ())
        every 1s -> if total %d 0 <> %d then println "wrong"
        """
            .formatted(ROUNDS, 2 * ROUNDS);
    host.load(Coda.compile(new Source("app.coda", app)).orElseThrow()).start();
  }

  /** This also pays for the call of the function, and for the round of Coda's loop. */
  @Benchmark
  @OperationsPerInvocation(ROUNDS)
  public void coda() {
    host.advance(Duration.ofSeconds(1));
  }

  @Benchmark
  public int hashSet() {
    return devices.contains("bluetooth")
        ? 1
        : devices.contains("camera") && devices.contains("qr_decoder") ? 2 : 3;
  }

  @Benchmark
  public Object cel() throws CelException {
    return cel.eval(bindings);
  }
}
