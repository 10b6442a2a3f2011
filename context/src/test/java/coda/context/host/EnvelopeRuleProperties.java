package coda.context.host;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.formats.HeaderMode;
import coda.context.syntax.Fact;
import coda.context.syntax.Variability;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** An envelope by rule, against the same envelope written out for each room. */
class EnvelopeRuleProperties {
  private static final List<String> ROOMS = List.of("hall", "study", "attic");
  private static final List<String> HEADS =
      List.of(
          "oneof window(R, shut), window(R, open)",
          "oneof celsius(R, 0..30), silent(R)",
          "volatile motion(R), tag(R, _)",
          "oneof owner(ada, R), owner(bob, R)",
          "oneof mode(R), idle(R)");
  private static final List<String> FACTS =
      List.of(
          "room(R)",
          "closed(R)",
          "window(R, shut)",
          "window(R, open)",
          "window(R, ajar)",
          "celsius(R, 7)",
          "celsius(R, 99)",
          "silent(R)",
          "motion(R)",
          "owner(bob, R)",
          "owner(eve, R)",
          "idle(R)");
  private static final String BY_RULE =
      "used(R) :- room(R), not closed(R).\n"
          + HEADS.stream().map(head -> head + " :- used(R).\n").collect(Collectors.joining());

  private static HostContext host(String text) {
    HostFile file = new HostFile("host.dl", () -> new Source("host.dl", text), HeaderMode.UNKNOWN);
    return HostLoader.load(List.of(file), Database.DEFAULT_MAX_DERIVED);
  }

  private static List<String> shown(List<Variability> declarations) {
    return declarations.stream().map(each -> each.count() + " " + each.members()).sorted().toList();
  }

  private static String writtenOut(List<String> rooms) {
    return rooms.stream()
        .flatMap(room -> HEADS.stream().map(head -> head.replace("R", room) + ".\n"))
        .collect(Collectors.joining());
  }

  private static List<String> someFacts(Random random, int most) {
    return Stream.generate(
            () ->
                FACTS
                    .get(random.nextInt(FACTS.size()))
                    .replace("R", ROOMS.get(random.nextInt(ROOMS.size()))))
        .limit(random.nextInt(most + 1))
        .toList();
  }

  @Property(tries = 25, seed = "1")
  void theEnvelopeFollowsItsBodiesAndForgetsItsHistory(@ForAll long seed) {
    Random random = new Random(seed);
    HostContext host = host("room(hall).\n" + BY_RULE);
    Transaction sinceLoading = host.database().beginJournal();
    List<String> atFirst = shown(host.envelope().declarations());
    for (int step = 0; step < 20; step++) {
      List<Fact> facts = host.database().statedFacts();
      List<String> before = shown(host.envelope().declarations());
      try {
        HostContext.Change change =
            host.change(
                FactChange.parse(someFacts(random, 1), someFacts(random, 3)), changed -> {});
        if (change.keepsEnvelope()) {
          assertThat(shown(host.envelope().declarations())).isEqualTo(before);
        }
      } catch (DiagnosticException refused) {
        assertThat(host.database().statedFacts()).isEqualTo(facts);
        assertThat(shown(host.envelope().declarations())).isEqualTo(before);
      }
      assertIsAsWrittenOut(host);
      assertThat(shown(host.copyWithToggled(sinceLoading.changed()).envelope().declarations()))
          .isEqualTo(shown(host.envelope().declarations()));
    }
    sinceLoading.rollback();
    assertThat(shown(host.envelope().declarations())).isEqualTo(atFirst);
  }

  private static void assertIsAsWrittenOut(HostContext host) {
    List<Fact> facts = host.database().statedFacts();
    List<String> texts = facts.stream().map(Fact::toString).toList();
    HostContext plain =
        host(
            writtenOut(
                ROOMS.stream()
                    .filter(
                        room ->
                            texts.contains("room(" + room + ")")
                                && !texts.contains("closed(" + room + ")"))
                    .toList()));
    plain.toggle(plain.database().statedFacts()).toggle(facts);
    assertThat(shown(host.envelope().declarations()))
        .isEqualTo(shown(plain.envelope().declarations()));
    for (Variability declared : host.envelope().declarations()) {
      if (declared.count() != Variability.Count.ANY) {
        assertThat(
                facts.stream()
                    .filter(
                        fact ->
                            declared.members().stream().anyMatch(member -> member.matches(fact))))
            .hasSize(declared.count() == Variability.Count.ONE ? 1 : 0);
      }
    }
  }
}
