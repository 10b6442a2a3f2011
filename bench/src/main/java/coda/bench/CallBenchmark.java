package coda.bench;

import static java.util.stream.Collectors.joining;

import coda.context.Source;
import coda.vm.App;
import coda.vm.Call;
import coda.vm.Coda;
import coda.vm.Facts;
import coda.vm.Host;
import dev.cel.bundle.Cel;
import dev.cel.bundle.CelBuilder;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelException;
import dev.cel.common.types.SimpleType;
import dev.cel.runtime.CelRuntime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * One decision for each request: which layout a shop shows, by ten rules over five facts. Coda and
 * cel-java both build their input from the request each time, and both are first checked against
 * the hand-written version.
 */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-XX:+UseSerialGC", "-Xms1g"})
public class CallBenchmark {
  private static final String HOST =
      """
      blocked(u13). blocked(u666).
      tester(u1). tester(u2). tester(u3).
      european(de). european(fr). european(it). european(es).
      """;

  private static final String APP =
      """
      context {
        system blocked(string), tester(string), european(string).
        given user(string), plan(string), country(string), device(string), orders(int).
        oneof plan(free), plan(pro), plan(team).
        oneof device(phone), device(desktop).

        banned :- user(U), blocked(U).
        insider :- user(U), tester(U).
        in_europe :- country(C), european(C).
        paying :- plan(pro).
        paying :- plan(team).
        loyal :- orders(N), N >= 50.
        newcomer :- orders(N), N < 10, not paying.
        premium :- paying, loyal.
        premium :- plan(team), in_europe.
        compact :- device(phone), not premium.
      }
      let layout () = adapt {
        | banned -> "closed"
        | insider -> "preview"
        | premium -> "premium"
        | newcomer -> "tour"
        | compact -> "compact"
        | _ -> "standard"
      }
      """;

  /** The host's facts are written into it, so that only the request's are bound each time. */
  private static final String EXPRESSION =
      """
      user in ['u13', 'u666'] ? 'closed'
      : user in ['u1', 'u2', 'u3'] ? 'preview'
      : (plan == 'pro' || plan == 'team') && orders >= 50
          || plan == 'team' && country in ['de', 'fr', 'it', 'es'] ? 'premium'
      : orders < 10 && !(plan == 'pro' || plan == 'team') ? 'tour'
      : device == 'phone' ? 'compact'
      : 'standard'
      """;

  private static final Set<String> BLOCKED = Set.of("u13", "u666");
  private static final Set<String> TESTERS = Set.of("u1", "u2", "u3");
  private static final Set<String> EUROPEAN = Set.of("de", "fr", "it", "es");

  record Request(String user, String plan, String country, String device, long orders) {}

  private static final List<Request> REQUESTS = draw(new Random(1), 1 << 12);

  private static List<Request> draw(Random random, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Request(
                    "u" + i,
                    pick(random, "free", "free", "pro", "team"),
                    pick(random, "de", "fr", "it", "es", "us", "br", "in", "jp"),
                    pick(random, "phone", "desktop"),
                    random.nextInt(100)))
        .toList();
  }

  private static String pick(Random random, String... values) {
    return values[random.nextInt(values.length)];
  }

  /** One thread's way through the requests. */
  @State(Scope.Thread)
  public static class Traffic {
    private int served;

    Request next() {
      return REQUESTS.get(served++ & (REQUESTS.size() - 1));
    }
  }

  /** The prepared call, which all threads share. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init")
  public static class InCoda {
    /** How many facts the host has that the call does not read. */
    @Param({"0", "1000000"})
    public int unread;

    private Call<Void, String> layout;

    @Setup
    public void prepare() {
      String sales =
          IntStream.range(0, unread)
              .mapToObj(i -> "sale(" + i + ", u" + i % 50_000 + ").\n")
              .collect(joining());
      Host host = Host.builder().source(new Source("shop.dl", HOST + sales)).build();
      App app = host.load(Coda.compile(new Source("shop.coda", APP)).orElseThrow());
      app.start();
      layout = app.prepare("layout", Void.class, String.class);
      REQUESTS.forEach(request -> check(request, decide(request)));
    }

    String decide(Request request) {
      return layout.call(
          null,
          Facts.of("user", request.user)
              .and("plan", request.plan)
              .and("country", request.country)
              .and("device", request.device)
              .and("orders", request.orders));
    }
  }

  /** The program, which all threads share. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init")
  public static class InCel {
    /** Which of its two runtimes is faster depends on the expression, so both are measured. */
    @Param({"planner", "standard"})
    public String runtime;

    private CelRuntime.Program program;

    @Setup
    @SuppressWarnings("deprecation")
    public void prepare() throws CelException {
      CelBuilder builder =
          runtime.equals("planner")
              ? CelFactory.plannerCelBuilder()
              : CelFactory.standardCelBuilder();
      builder.addVar("orders", SimpleType.INT);
      Stream.of("user", "plan", "country", "device")
          .forEach(name -> builder.addVar(name, SimpleType.STRING));
      Cel cel = builder.build();
      program = cel.createProgram(cel.compile(EXPRESSION).getAst());
      for (Request request : REQUESTS) {
        check(request, decide(request));
      }
    }

    Object decide(Request request) throws CelException {
      return program.eval(
          Map.of(
              "user", request.user,
              "plan", request.plan,
              "country", request.country,
              "device", request.device,
              "orders", request.orders));
    }
  }

  private static void check(Request request, Object answer) {
    if (!answer.equals(byHand(request))) {
      throw new IllegalStateException("the versions disagree on " + request);
    }
  }

  private static String byHand(Request request) {
    boolean isTeam = request.plan.equals("team");
    boolean pays = isTeam || request.plan.equals("pro");
    if (BLOCKED.contains(request.user)) {
      return "closed";
    } else if (TESTERS.contains(request.user)) {
      return "preview";
    } else if ((pays && request.orders >= 50) || (isTeam && EUROPEAN.contains(request.country))) {
      return "premium";
    } else if (request.orders < 10 && !pays) {
      return "tour";
    }
    return request.device.equals("phone") ? "compact" : "standard";
  }

  @Benchmark
  public String coda(InCoda coda, Traffic traffic) {
    return coda.decide(traffic.next());
  }

  @Benchmark
  public Object cel(InCel cel, Traffic traffic) throws CelException {
    return cel.decide(traffic.next());
  }

  @Benchmark
  public String java(Traffic traffic) {
    return byHand(traffic.next());
  }
}
