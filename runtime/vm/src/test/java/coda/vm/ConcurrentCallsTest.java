package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Checks that calls are linearizable. Threads call while another changes the host and the app, and
 * replaces the app. Each answer must be that of a sequential run after one of the steps that the
 * call overlaps. The sequential run makes no calls: it is a handler on the ordinary engine, whose
 * host has the request's facts.
 */
class ConcurrentCallsTest {
  private static final long SEED = 20;
  private static final int THREADS = 8;
  private static final int STEPS = 50;
  private static final int CALLS_PER_STEP = 200;
  private static final List<String> USERS = List.of("ada", "bob", "cy");

  private static final String HOST =
      "oneof low(0..9). oneof high(0..9). volatile member(_, _), within(_, _). low(0). high(0).";

  /** The handler makes a state that is not at rest differ from each that is. */
  private static final String APP =
      """
      context {
        system low(int), high(int), member(string, string), within(string, string).
        SUPPLIED user(string).
        own seen(int), bonus(int).
        belongs(G) :- user(U), member(U, G).
        belongs(H) :- belongs(G), within(G, H).
      }
      on low(?n) -> retract seen(_); tell seen($n)
      dlet ~fee = VERSION
      dlet ~fee = n * 100 + VERSION when bonus(?n)
      let size r = r.size
      let rec sum n = if n = 0 then 0 else size {size = n} + size {a = 0, size = 1} + sum (n - 1)
      advice after {sum} (n, _, _) = n + VERSION
      let quote (n : int) =
        for belongs(?group) do tell visited($group) done;
        let visits = adapt { | ?total = count : { visited(_) } -> total | _ -> -1 } in
        let readings = adapt { | low(?a), high(?b), seen(?c) -> [a, b, c] | _ -> [] } in
        retract visited(_);
        show (visits, readings, ~fee, sum n)
      """;

  private static final String ASK = "event Ask = {n : int}\non Ask ask -> print (quote ask.n)";

  /** One change, which is the same for the real host and for the sequential one. */
  private interface Step {
    void apply(Host host, App app, List<Program> versions);
  }

  private final AtomicInteger begun = new AtomicInteger();
  private final AtomicInteger done = new AtomicInteger();
  private final Semaphore calls = new Semaphore(0);

  @Test
  void eachAnswerIsThatOfASequentialRunOnSomeSnapshot() throws Exception {
    Random random = new Random(SEED);
    List<Step> steps = Stream.generate(() -> step(random)).limit(STEPS).toList();
    List<List<String>> expected = sequentialAnswers(steps);
    assertThat(Set.copyOf(expected)).hasSizeGreaterThan(STEPS / 2);

    List<Program> versions = versions("given", "");
    Host host = Host.builder().source(new Source("h.dl", HOST)).build();
    App app = host.load(versions.get(0));
    app.start();
    Call<Long, String> quote = app.prepare("quote", Long.class, String.class);
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    List<Future<?>> callers = new ArrayList<>();
    try {
      for (int i = 0; i < THREADS; i++) {
        Random own = new Random(random.nextLong());
        callers.add(pool.submit(() -> keepCalling(quote, expected, own)));
      }
      for (Step step : steps) {
        calls.release(CALLS_PER_STEP);
        begun.incrementAndGet();
        step.apply(host, app, versions);
        done.incrementAndGet();
        // The change has returned, so this thread's next call must see it.
        check(quote, expected, random);
      }
    } finally {
      done.set(STEPS);
      begun.set(STEPS);
      calls.release(THREADS);
      pool.shutdown();
    }
    for (Future<?> caller : callers) {
      caller.get();
    }
  }

  private void keepCalling(Call<Long, String> quote, List<List<String>> expected, Random random) {
    while (done.get() < STEPS) {
      calls.acquireUninterruptibly();
      check(quote, expected, random);
    }
  }

  private void check(Call<Long, String> quote, List<List<String>> expected, Random random) {
    int request = random.nextInt(USERS.size());
    int earliest = done.get();
    String answer = quote.call(argument(request), Facts.of("user", USERS.get(request)));
    int latest = begun.get();
    assertThat(expected.subList(earliest, latest + 1).stream().map(each -> each.get(request)))
        .as("the answers after steps %d to %d", earliest, latest)
        .contains(answer);
  }

  private static long argument(int request) {
    return 10L * request;
  }

  /** Returns the answer to each request, at the start and after each step. */
  private static List<List<String>> sequentialAnswers(List<Step> steps) {
    StringBuilder output = new StringBuilder();
    Host host =
        Host.builder()
            .source(new Source("h.dl", HOST + " volatile user(_)."))
            .output(output)
            .build();
    List<Program> versions = versions("system", ASK);
    App app = host.loadUnverified(versions.get(0));
    app.start();
    List<List<String>> all = new ArrayList<>();
    for (int i = 0; i <= steps.size(); i++) {
      if (i > 0) {
        steps.get(i - 1).apply(host, app, versions);
      }
      List<String> answers = new ArrayList<>();
      for (int request = 0; request < USERS.size(); request++) {
        host.change(List.of("user(_)"), List.of("user(" + USERS.get(request) + ")"));
        output.setLength(0);
        host.emit("Ask", "{\"n\": " + argument(request) + "}");
        answers.add(output.toString());
      }
      all.add(answers);
    }
    return all;
  }

  private static List<Program> versions(String supplied, String more) {
    return Stream.of("1", "2", "3")
        .map(version -> APP.replace("SUPPLIED", supplied).replace("VERSION", version) + more)
        .map(text -> Coda.compile(new Source("a.coda", text)).orElseThrow())
        .toList();
  }

  private static Step step(Random random) {
    int a = random.nextInt(10);
    int b = random.nextInt(10);
    String user = USERS.get(random.nextInt(USERS.size()));
    return switch (random.nextInt(10)) {
      case 0 -> (host, app, versions) -> app.replace(versions.get(a % versions.size()));
      case 1 ->
          (host, app, versions) -> app.change(List.of("bonus(_)"), List.of("bonus(" + a + ")"));
      case 2, 3, 4 ->
          change("member(" + user + ", g" + a % 4 + ")", "member(" + user + ", g" + b % 4 + ")");
      case 5, 6 -> change("within(g" + a % 4 + ", _)", "within(g" + a % 4 + ", g" + b % 4 + ")");
      default -> (host, app, versions) -> host.tell("low(" + a + ")", "high(" + b + ")");
    };
  }

  private static Step change(String retract, String tell) {
    return (host, app, versions) -> host.change(List.of(retract), List.of(tell));
  }
}
