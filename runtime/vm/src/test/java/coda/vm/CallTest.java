package coda.vm;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.DiagnosticException;
import coda.context.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class CallTest {
  private static final String SHOP =
      """
      context {
        system rate(string, int).
        given plan(string).
        oneof plan(free), plan(pro).
      }
      let price (cents : int) = adapt {
        | plan(P), rate(P, ?percent) -> cents * percent / 100
      }
      """;
  private static final String RATES = "rate(free, 100). rate(pro, 80).";
  private static final Facts PRO = Facts.of("plan", "pro");

  record Order(long cents, long count) {}

  private final StringBuilder output = new StringBuilder();

  private static Program compile(String text) {
    return Coda.compile(new Source("a.coda", text)).orElseThrow();
  }

  private Host.Builder host(String text) {
    return Host.builder().source(new Source("h.dl", text)).output(output);
  }

  private static App start(Host host, String code) {
    App app = host.load(compile(code));
    app.start();
    return app;
  }

  private App start(String code) {
    return start(host(RATES).build(), code);
  }

  private static Call<Long, Long> onInts(App app, String function) {
    return app.prepare(function, Long.class, Long.class);
  }

  @Test
  void aCallRunsOnlyWhileItsAppDoes() {
    Host host = host(RATES).build();
    App app = host.load(compile(SHOP));
    Call<Long, Long> price = onInts(app, "price");
    assertThatThrownBy(() -> price.call(10L, PRO)).hasMessageContaining("has not started");
    app.start();
    assertThat(price.call(10L, PRO)).isEqualTo(8);
    assertThatThrownBy(() -> price.call(10L, Facts.of("plan", "gold")))
        .isInstanceOf(DiagnosticException.class);

    host.retract("rate(free, _)");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
    assertThatThrownBy(() -> price.call(10L, PRO)).isInstanceOf(RejectedException.class);
    host.change(List.of("rate(_, _)"), List.of("rate(free, 90)", "rate(pro, 50)"));
    assertThat(price.call(10L, PRO)).isEqualTo(5);

    app.close();
    assertThatThrownBy(() -> price.call(10L, PRO)).hasMessageContaining("is closed");
  }

  @Test
  void adviceThatTheStartLeftIsVerifiedWithTheCall() {
    String code =
        """
        context { system sale. given member. }
        let price (cents : int) = cents
        let restrict () = advice before {price} (cents, _, _) = adapt { | member -> cents } in ()
        """;
    for (String start :
        List.of(
            "let main () = restrict ()",
            "let main () = adapt { | sale -> restrict () | _ -> () }",
            "let main () = for sale do restrict () done",
            "let _ = for sale do restrict () done")) {
      Host host = host("sale.").build();
      App app = start(host, code + start);
      host.retract("sale");
      assertThatThrownBy(() -> onInts(app, "price"))
          .as(start)
          .isInstanceOf(RejectedException.class);
    }
  }

  @Test
  void adviceThatTheStartLeftIsVerifiedWithTheHandlers() {
    App app =
        start(
            """
            context { ready. }
            let step (n : int) = n
            let main () = advice before {step} (n, _, _) = adapt { | ready -> n } in ()
            every 1s -> println (show (step 1))
            """);
    app.retract("ready");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
    app.tell("ready");
    assertThat(app.state()).isEqualTo(App.State.RUNNING);
  }

  @Test
  void aFunctionThatIsRefusedIsNotKept() {
    Host host = host("rate(pro, 80).").build();
    App app = start(host, SHOP);
    assertThatThrownBy(() -> onInts(app, "price")).isInstanceOf(RejectedException.class);
    assertThatThrownBy(() -> app.prepare("price", String.class, Long.class))
        .isInstanceOf(DiagnosticException.class);
    host.tell("rate(gold, 1)");
    assertThat(app.state()).isEqualTo(App.State.RUNNING);
  }

  @Test
  void aCallSeesWhatTheStartLeftAndLeavesNothing() {
    App app =
        start(
            SHOP
                + """
                dlet ~fee = 1
                dlet ~fee = 0 when plan(pro)
                let gift = println "once"; fact gift(5)
                let net (cents : int) = price cents + ~fee
                advice after {net} (n, _, _) = n * 10
                let rec total (cents : int) (count : int) =
                  let before = adapt { | gift(?n) -> n | _ -> 0 } in
                  tell $gift;
                  print "${before} ";
                  without gift(5) do () done;
                  count * net cents + adapt { | gift(?n) -> retract gift(_); tell gift(7); n }
                and first r = r.a
                """);
    Call<Order, Long> total = app.prepare("total", Order.class, Long.class);
    assertThat(total.call(new Order(100, 2), PRO)).isEqualTo(1605);
    assertThat(total.call(new Order(100, 1), Facts.of("plan", "free"))).isEqualTo(1015);
    assertThat(output).hasToString("once\n0 0 ");
    assertThat(app.query("gift(N)").rows()).isEmpty();
  }

  @Test
  void aDecisionHasEachChoiceWithTheCasesPassedOver() {
    App app =
        start(
            SHOP
                + """
                let badge () = adapt { | plan(free) -> 0 | plan(pro) -> price 100 }
                """);
    Decision<Long> decision = app.prepare("badge", Void.class, Long.class).explain(null, PRO);
    assertThat(decision.value()).isEqualTo(80);
    assertThat(decision.choices())
        .extracting(choice -> choice.place().line() + ": " + choice.goal())
        .containsExactly("9: plan(pro)", "7: plan(P), rate(P, ?percent)");
    Decision.Choice first = decision.choices().get(0);
    assertThat(first.reasons().holds()).isTrue();
    assertThat(first.passedOver()).extracting(Reasons::holds).containsExactly(false);
  }

  @Test
  void errorsAndInterruptsEndOnlyTheirOwnCall() {
    App app =
        start(
            """
            let rec depth (n : int) = if n = 0 then 0 else 1 + depth (n - 1)
            let share (n : int) = 100 / n
            """);
    Call<Long, Long> depth = onInts(app, "depth");
    Call<Long, Long> share = onInts(app, "share");
    assertThatThrownBy(() -> depth.call(-1L, Facts.none()))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("the stack of the calling thread");
    assertThatThrownBy(() -> share.call(0L, Facts.none()))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("division by zero");
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> depth.call(1L, Facts.none()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(depth.call(100L, Facts.none())).isEqualTo(100);
  }

  @Test
  void anExternRunsOnTheCallersThreadAndMayCallAndChangeTheHost() {
    Thread caller = Thread.currentThread();
    AtomicReference<Callable<Object>> work = new AtomicReference<>();
    Host host =
        host(RATES).extern("ask", "unit -> int", in -> requireNonNull(work.get()).call()).build();
    App app = start(host, SHOP + "extern ask : unit -> int\nlet both (n : int) = ask () + price n");
    Call<Long, Long> price = onInts(app, "price");
    Call<Long, Long> both = onInts(app, "both");
    work.set(
        () -> {
          assertThat(Thread.currentThread()).isSameAs(caller);
          host.change(List.of("rate(pro, _)"), List.of("rate(pro, 1)"));
          return price.call(100L, PRO);
        });
    assertThat(both.call(100L, PRO)).as("the outer call keeps its snapshot").isEqualTo(1 + 80);

    work.set(() -> both.call(1L, PRO));
    assertThatThrownBy(() -> both.call(1L, PRO)).isInstanceOf(RunException.class);

    work.set(
        () -> {
          throw new InterruptedException();
        });
    assertThatThrownBy(() -> both.call(1L, PRO)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void callsGoOnWhileTheHostIsBusy() {
    AtomicReference<Call<Long, Long>> price = new AtomicReference<>();
    Extern fromAnotherThread =
        in ->
            CompletableFuture.supplyAsync(() -> requireNonNull(price.get()).call(100L, PRO)).get();
    Host host = host(RATES).extern("ask", "unit -> int", fromAnotherThread).build();
    App app =
        start(host, SHOP + "extern ask : unit -> int\non rate(pro, 1) -> print (show (ask ()))");
    price.set(onInts(app, "price"));
    host.change(List.of("rate(pro, _)"), List.of("rate(pro, 1)"));
    assertThat(output).as("the snapshot of the last rest").hasToString("80");
  }

  @Test
  void aReplacementKeepsFactsAndCallsOrElseChangesNothing() {
    String bonus = "context { own bonus(int). }\n";
    List<String> warnings = new ArrayList<>();
    Host host = host(RATES).onWarning((app, warning) -> warnings.add(warning.message())).build();
    App app = start(host, SHOP + bonus);
    Call<Long, Long> price = onInts(app, "price");
    app.tell("bonus(3)");

    Map.of(
            "let cost (n : int) = n",
            DiagnosticException.class,
            "let price (n : int) = show n",
            DiagnosticException.class,
            SHOP.replace("plan(P),", "plan(P), P = pro,"),
            RejectedException.class,
            SHOP + "let main () = ignore (1 / 0)",
            RunException.class)
        .forEach(
            (code, refusal) -> {
              assertThatThrownBy(() -> app.replace(compile(code))).isInstanceOf(refusal);
              assertThat(price.call(100L, PRO)).isEqualTo(80);
            });

    app.replace(
        compile(SHOP + bonus + "let price (n : int) = adapt { | bonus(?b) -> price n - b }"));
    assertThat(price.call(100L, PRO)).isEqualTo(77);
    app.retract("bonus(3)");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);

    app.replace(compile(SHOP + bonus));
    app.tell("bonus(4)");
    app.replace(compile(SHOP));
    assertThat(price.call(100L, PRO)).isEqualTo(80);
    assertThat(warnings).singleElement().asString().endsWith("are dropped: bonus(4)");
  }

  @Test
  void aReplacementLeavesNoGapInTheOutputs() {
    List<Output> heard = new ArrayList<>();
    Host host = host("output lamp(_).").onOutput(heard::add).build();
    App app = start(host, "context { output lamp(string). lamp(hall). }");
    app.replace(
        compile(
            "context { output lamp(string). lamp(R) :- lit(R). } let main () = tell lit(hall); tell lit(shed)"));
    assertThat(heard)
        .containsExactly(
            new Output("lamp", List.of("hall"), true), new Output("lamp", List.of("shed"), true));
  }
}
