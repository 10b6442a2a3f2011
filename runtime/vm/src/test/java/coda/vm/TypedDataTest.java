package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.DiagnosticException;
import coda.context.Source;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Facts, goals and events as data. */
class TypedDataTest {
  private static final String TRICK = "bob\"), role(\"admin";

  private enum Plan {
    FREE,
    PRO_PLUS
  }

  private record Line(String sku, int count) {}

  private record Order(String userId, List<Line> lines, Plan plan) {}

  private record Receipt(String userId, Line first, Optional<String> note, Plan plan) {}

  private record Seat(String name, int seatCount) {}

  private final List<Event> events = new ArrayList<>();

  private Host.Builder builder(String text) {
    return Host.builder()
        .source(new Source("h.dl", text))
        .onEvent((app, event) -> events.add(event));
  }

  private static App start(Host host, String code) {
    App app = host.load(Coda.compile(new Source("a.coda", code)).orElseThrow());
    app.start();
    return app;
  }

  private static void assertRefused(Runnable action, String message) {
    assertThatThrownBy(action::run)
        .isInstanceOf(DiagnosticException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aStringIsOneValueWhateverItHolds() {
    Host host = builder("").build();
    for (String name : List.of(TRICK, "", "_", "X", "$u", "${u}", "7", "a\0b", "a\r\n\\", "😀")) {
      host.tell(Facts.of("user", name).and("user", "other"));
      assertThat(host.query("user(U), U = $u", Map.of("u", name)).as(String.class))
          .containsExactly(name);
      assertThat(host.query(Facts.of("user", name).toString()).holds()).isTrue();
      host.retract(Facts.of("user", name));
      assertThat(host.query("user(U), not role(_)").as(String.class)).containsExactly("other");
    }
  }

  @Test
  void valuesAreCanonicalAndBadOnesAreRefused() {
    assertThat(Facts.of("p", Plan.PRO_PLUS, 2.0, 0.1f, (short) 3, new BigDecimal("1.50")).and("q"))
        .hasToString("p(pro_plus, 2, 0.1, 3, 1.5), q");
    assertThat(Facts.of("a").and("b")).isEqualTo(Facts.of("b").and("a"));
    assertRefused(
        () -> Facts.of("p", 1, Double.NaN), "in value 2 of p, NaN is not a finite number");
    assertRefused(() -> Facts.of("p", "\ud800"), "half of a surrogate pair");
    assertRefused(() -> Facts.of("p", (Object[]) null), "found null");
    assertRefused(() -> Facts.of("p", true), "found java.lang.Boolean");
    for (String name :
        List.of("", "P", "_p", "p(a), q", "Timer.left", "p held for 5m", "not", "true")) {
      assertRefused(() -> Facts.of(name), "is not the name of a predicate");
    }
  }

  @Test
  void aTypedChangeIsCheckedAsAnyOther() {
    Host host = builder("mode(day). oneof mode(day), mode(night). :- mode(night), sun.").build();
    App app = start(host, "context { system mode(string). level(1). }");
    host.tell(Facts.of("mode", "night"));
    assertRefused(() -> host.tell(Facts.of("sun")), "constraint");
    assertRefused(() -> app.tell(Facts.of("level", "high")), "level(high) does not fit");
    app.change(Facts.of("level", 1), Facts.of("level", 2));
    assertThat(app.query("mode(M), level(L), L > $n", Map.of("n", 0)).rows())
        .containsExactly(List.of("night", 2L));
  }

  @Test
  void eachParameterNeedsAValueAndEachValueAParameter() {
    Host host = builder("import Clock. p(1). p(2).").build();
    assertThat(
            host.query("weekday(_), N = count : { p(X), X >= $n }, N > -$n", Map.of("n", 2))
                .as(long.class))
        .containsExactly(1L);
    assertRefused(
        () -> host.query("p($usr)", Map.of("user", 1)),
        "<goal>:1:3: error: no value is given for `$usr`");
    assertRefused(() -> host.query("p(\"$u\")", Map.of("u", 1)), "the goal has no parameter `$u`");
    assertRefused(() -> host.query("p($(1))", Map.of()), "expected a name after `$`");
    assertRefused(() -> host.query("p($u)", Map.of("u", List.of())), "in `$u`, expected a string");
  }

  @Test
  void answersBecomeRecordsByNameOrPosition() {
    Host host = builder("room(hall, 120). big(3000000000). plan(pro_plus).").build();
    List<Seat> hall = List.of(new Seat("hall", 120));
    assertThat(host.query("room(R, N)").as(Seat.class)).isEqualTo(hall);
    assertThat(host.query("plan(P), Seat_count = 120, room(Name, _)").as(Seat.class))
        .isEqualTo(hall);
    assertThat(host.query("plan(P)").as(Plan.class)).containsExactly(Plan.PRO_PLUS);
    assertRefused(
        () -> host.query("room(X, Name)").as(Seat.class), "the goal has no variable seatCount");
    assertRefused(
        () -> host.query("room(R, _), big(N)").as(Seat.class),
        "in answers[0].seatCount, 3000000000 does not fit in Java's int");
  }

  @Test
  void aStrictQueryKnowsWhatIsNamedOrHasHeld() {
    Host host =
        builder("volatile wifi. battery(9). low :- battery(L), L < 20, not charging.")
            .strictQueries()
            .build();
    App app = start(host, "context { system guest(string). own seen(string). }");
    host.tell(Facts.of("once"));
    host.retract(Facts.of("once"));
    assertThat(host.query("low, wifi, charging, guest(_), once").holds()).isFalse();
    assertThat(app.query("guest(G), seen(G)").holds()).isFalse();
    assertRefused(() -> host.query("not batery(_)"), "did you mean `battery`?");
    assertRefused(
        () -> host.why("N = count : { gest(_) }", Map.of()), "there is no predicate gest/1 here");
    assertRefused(() -> app.query("low"), "there is no predicate low/0 here");
  }

  @Test
  void reasonsGoThroughTheRulesOfTheAppAndTheHost() {
    Host host = builder("paid(ada).\npro(U) :- paid(U).").build();
    App app = start(host, "context { system pro(string). vip(U) :- pro(U). }");
    assertThat(app.why("vip($u)", Map.of("u", "ada")))
        .hasToString(
            """
        vip(ada)   % by the rule at a.coda:1
          pro(ada)   % by the rule at h.dl:2
            paid(ada)   % stated at h.dl:1
        """);
    Reasons reasons = host.whyNot("pro($u)", Map.of("u", TRICK));
    assertThat(reasons.holds()).isFalse();
    assertThat(reasons.steps())
        .contains(
            new Reasons.Step(2, Facts.of("paid", TRICK).toString(), "missing", Optional.empty()));
  }

  @Test
  void aCallGivesAnOpenRecordTheFieldsThatItsTypeNames() {
    App app =
        start(
            builder("").build(),
            """
        let count line : int = line.count
        let seat receipt = {name = receipt.user_id ^ receipt.first.sku, seat_count = count receipt.first}
        let twice line = {line with count = line.count * 2, sku = line.sku ^ "!"}
        let lost receipt : string = adapt { | $(count receipt.first) > 0 -> receipt.user_id }
        """);
    Line line = new Line("b", 2);
    Receipt receipt = new Receipt("a", line, Optional.empty(), Plan.FREE);
    assertThat(app.prepare("seat", Receipt.class, Seat.class).call(receipt, Facts.none()))
        .isEqualTo(new Seat("ab", 2));
    assertThat(app.prepare("twice", Line.class, Line.class).call(line, Facts.none()))
        .isEqualTo(new Line("b!", 4));
    assertRefused(
        () -> app.prepare("seat", Order.class, Seat.class),
        "in argument, Order has no component first");
    assertThatThrownBy(() -> app.prepare("lost", Receipt.class, String.class))
        .isInstanceOf(RejectedException.class);
  }

  @Test
  void eventsGoInAndOutAsRecordsAndMaps() {
    Host host = builder("").build();
    start(
        host,
        """
        type plan = Free | ProPlus
        event Order = {user_id : string, lines : {sku : string, count : int} list, note : string option, plan : plan}
        event Receipt = {user_id : string, first : {sku : string, count : int}, note : string option, plan : plan}
        on Order o -> List.iter (fun first -> emit Receipt {user_id = o.user_id, first, note = o.note, plan = o.plan}) o.lines
        """);
    Line line = new Line("a\0\n", 2);
    host.emit(new Order(TRICK, List.of(line), Plan.PRO_PLUS));
    host.emit(
        "Order",
        Map.of(
            "user_id",
            "cy",
            "lines",
            List.of(Map.of("sku", "a\0\n", "count", 2)),
            "note",
            "hi",
            "plan",
            "Free"));
    assertThat(events.stream().map(event -> event.as(Receipt.class)))
        .containsExactly(
            new Receipt(TRICK, line, Optional.empty(), Plan.PRO_PLUS),
            new Receipt("cy", line, Optional.of("hi"), Plan.FREE));
    assertRefused(() -> host.emit(line), "no loaded app declares an event named Line");
    assertRefused(
        () -> host.emit("Order", Map.of("lines", List.of(Map.of("sku", "a", "count", 1.5)))),
        "in Order.lines[0].count, expected an int, found 1.5");
    assertRefused(
        () -> events.get(0).as(Seat.class), "in Receipt, Coda's record has no field name");
  }
}
