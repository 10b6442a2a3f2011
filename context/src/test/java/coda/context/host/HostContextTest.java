package coda.context.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.formats.HeaderMode;
import coda.context.syntax.Predicate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HostContextTest {
  private static HostContext host(String text) {
    HostFile file = new HostFile("host.dl", () -> new Source("host.dl", text), HeaderMode.UNKNOWN);
    return HostLoader.load(List.of(file), Database.DEFAULT_MAX_DERIVED);
  }

  private static FactChange telling(String facts) {
    return FactChange.parse(List.of(), List.of(facts));
  }

  private static List<String> facts(HostContext host) {
    return host.database().statedFacts().stream().map(Object::toString).toList();
  }

  @Test
  void retractionsComeFirst() {
    HostContext host = host("battery(80).");
    host.change(FactChange.parse(List.of("battery(_)"), List.of("battery(15)")), changed -> {});
    assertThat(facts(host)).containsExactly("battery(15)");
  }

  @Test
  void aStrayValueReplacesTheMemberAndWidensTheEnvelope() {
    HostContext host = host("oneof battery(0..100).");
    assertThat(host.change(telling("battery(15)"), changed -> {}).keepsEnvelope()).isTrue();
    assertThat(host.change(telling("battery(150)"), changed -> {}).keepsEnvelope()).isFalse();
    assertThat(facts(host)).containsExactly("battery(150)");
  }

  @Test
  void onlyADeviceMayBreakAConstraint() {
    HostContext host = host("locked. :- locked, open.");
    assertThatThrownBy(() -> host.change(telling("open"), changed -> {}))
        .hasMessageContaining("break this constraint");
    assertThat(facts(host)).containsExactly("locked");

    host.observe(telling("open"), changed -> {});
    assertThat(facts(host)).containsExactly("locked", "open");
    assertThat(host.constraints().assumed()).isEmpty();
  }

  @Test
  void influenceFollowsRulesConstraintsAndOneofs() {
    HostContext host = host("a :- b. :- b, c. oneof c, d. volatile d, e.");
    assertThat(host.coneOfInfluence(Set.of(new Predicate("a", 0))).stream().map(Object::toString))
        .containsExactlyInAnyOrder("a/0", "b/0", "c/0", "d/0");
  }

  @Test
  void influenceFlowsFromTheBodyOfAnEnvelopeToItsMembers() {
    HostContext host = host("b. a :- b. volatile c :- a.");
    assertThat(host.coneOfInfluence(Set.of(new Predicate("c", 0)))).hasSize(3);
    assertThat(host.coneOfInfluence(Set.of(new Predicate("a", 0)))).hasSize(2);
  }
}
