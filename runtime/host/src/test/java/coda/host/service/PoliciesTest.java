package coda.host.service;

import static coda.host.service.TestService.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.host.service.HostService.DeployOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The host proves its policies over the apps that run, whenever that proof may have lapsed. */
class PoliciesTest {
  private static final String OUTPUTS =
      "volatile dark, late.  output light(on), light(off), fan.\n";
  private static final String HOUSE = OUTPUTS + "never light(on), light(off).";
  private static final String DUSK =
      "context { system dark.  output light(string).  light(on) :- dark. }";
  private static final String CURFEW =
      "context { system late.  output light(string).  light(off) :- late. }";
  private static final String POLITE_CURFEW =
      "context { system late, dark.  output light(string).  light(off) :- late, not dark. }";
  private static final String FAN = "context { output fan.  fan. }";

  @TempDir Path data;

  @Test
  void theNewcomerIsRefusedAndThoseThatRunGoOn() throws Exception {
    try (TestService host = new TestService(data, HOUSE).start()) {
      host.deploy("dusk", DUSK);
      host.change(List.of(), List.of("dark"));
      for (Verdict verdict :
          List.of(
              host.deploy("curfew", CURFEW, DeployOption.DRY_RUN).verdict(),
              host.deploy("curfew", CURFEW).verdict())) {
        assertThat(verdict.failures())
            .extracting(Failure::kind)
            .containsExactly(Failure.Kind.POLICY);
        assertThat(verdict.failures().get(0).apps()).containsExactly("curfew", "dusk");
      }
      assertThat(host.states()).containsExactly("dusk RUNNING");
      assertThat(host.outputs()).isEqualTo("{light(on)=[dusk]}");
      host.engine.undeploy("dusk").join();
      assertThat(host.deploy("curfew", CURFEW).verdict().isViable()).isTrue();
    }
  }

  @Test
  void aReplacementIsJudgedWithTheOthersAndNotWithItsOldVersion() throws Exception {
    try (TestService host = new TestService(data, HOUSE).start()) {
      host.deploy("lamp", CURFEW);
      assertThat(host.deploy("lamp", DUSK).verdict().isViable()).isTrue();
      assertThat(host.deploy("curfew", POLITE_CURFEW).verdict().isViable()).isTrue();
      assertThat(host.deploy("curfew", CURFEW).verdict().isViable()).isFalse();
      host.change(List.of(), List.of("late"));
      assertThat(host.states()).containsExactly("curfew RUNNING", "lamp RUNNING");
      assertThat(host.outputs()).isEqualTo("{light(off)=[curfew]}");
    }
  }

  @Test
  void ofTwoRivalsThatAreDeployedAtOnceOnlyOneIsTaken() throws Exception {
    try (TestService host = new TestService(data, HOUSE).start()) {
      for (int round = 0; round < 10; round++) {
        List<CompletableFuture<HostService.Deployment>> both =
            List.of(
                host.engine.deploy("dusk", DUSK.getBytes(UTF_8), false, Set.of()),
                host.engine.deploy("curfew", CURFEW.getBytes(UTF_8), false, Set.of()));
        assertThat(both.stream().map(each -> each.join().verdict().outcome()))
            .containsExactlyInAnyOrder(Verdict.Outcome.VIABLE, Verdict.Outcome.REJECTED);
        assertThat(host.states()).hasSize(1);
        host.engine.undeploy(host.engine.apps().join().get(0).name()).join();
      }
    }
  }

  @Test
  void manyAppsThatShareAPolicyCanBeDeployedAtOnce() throws Exception {
    try (TestService host = new TestService(data, HOUSE).start()) {
      List<CompletableFuture<HostService.Deployment>> all =
          Stream.of("a", "b", "c", "d", "e", "f", "g", "h")
              .map(name -> host.engine.deploy(name, DUSK.getBytes(UTF_8), false, Set.of()))
              .toList();
      assertThat(all).allMatch(each -> each.join().verdict().isViable());
    }
  }

  @Test
  void aRestartUnderANewPolicySuspendsOnlyTheAppsThatBreakIt() throws Exception {
    try (TestService host = new TestService(data, OUTPUTS).start()) {
      host.deploy("dusk", DUSK);
      host.deploy("curfew", CURFEW);
      host.deploy("air", FAN);
      host.change(List.of(), List.of("dark"));
    }
    String stricter = HOUSE + "  volatile smoke.  never fan, smoke, not smoke, light(on).";
    try (TestService host = new TestService(data, stricter).start()) {
      eventually(
          () -> {
            assertThat(host.states())
                .containsExactly("air RUNNING", "curfew SUSPENDED", "dusk SUSPENDED");
            assertThat(host.engine.app("dusk").join().reason())
                .contains("this policy can be broken by curfew and dusk");
          });
      assertThat(host.outputs()).isEqualTo("{fan=[air]}");
      host.engine.undeploy("curfew").join();
      eventually(() -> assertThat(host.outputs()).isEqualTo("{fan=[air], light(on)=[dusk]}"));
    }
  }

  @Test
  void aChangeOutsideTheEnvelopeSuspendsOnlyTheAppsThatItMakesFight() throws Exception {
    try (TestService host =
        new TestService(data, OUTPUTS + "never light(on), light(off), wired.").start()) {
      host.deploy("dusk", DUSK);
      host.deploy("curfew", CURFEW);
      host.deploy("air", FAN);
      host.change(List.of(), List.of("dark", "wired"));
      eventually(() -> assertThat(host.outputs()).isEqualTo("{fan=[air]}"));
      assertThat(host.states())
          .containsExactly("air RUNNING", "curfew SUSPENDED", "dusk SUSPENDED");
      host.change(List.of("wired"), List.of());
      eventually(
          () ->
              assertThat(host.states())
                  .containsExactly("air RUNNING", "curfew RUNNING", "dusk RUNNING"));
      assertThat(host.outputs()).isEqualTo("{fan=[air], light(on)=[dusk]}");
    }
  }
}
