package coda.host.service;

import static coda.host.service.TestService.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import coda.host.service.HostService.DeployOption;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is published, what is stored of it, and what a driver hears. */
class OutputLedgerTest {
  private static final String HOUSE = "volatile cold.  output heater(hall), heater(study).";
  private static final String HEATING =
      "context { system cold.  output heater(string).  heater(hall) :- cold. }";

  @TempDir Path data;
  private final List<String> driven = new CopyOnWriteArrayList<>();

  private TestService start(String hostFile) {
    driven.clear();
    TestService host = new TestService(data, hostFile);
    host.engine.ledger.driveWith(changes -> driven.add(changes.toString()));
    host.start().outputs();
    return host;
  }

  @Test
  void theDriverHearsOnlyTheNetChangeOfTheUnion() throws Exception {
    try (TestService host = start(HOUSE)) {
      host.deploy("a", HEATING);
      host.change(List.of(), List.of("cold"));
      host.deploy("b", HEATING);
      assertThat(host.outputs()).isEqualTo("{heater(hall)=[a, b]}");
      host.engine.undeploy("a").join();
      host.deploy("b", HEATING + " ");
      host.deploy("b", HEATING, DeployOption.FRESH);
      assertThat(driven).containsExactly("{}", "{heater(hall)=true}");
      host.deploy("b", HEATING.replace("hall", "study"));
      host.engine.undeploy("b").join();
      assertThat(driven.subList(2, driven.size()))
          .containsExactly("{heater(hall)=false, heater(study)=true}", "{heater(study)=false}");
    }
    try (TestService host = start(HOUSE)) {
      assertThat(host.outputs()).isEqualTo("{}");
      assertThat(host.facts(null)).containsExactly("cold");
    }
  }

  @Test
  void aRestartLeavesNoGapEvenForAReader() throws Exception {
    try (TestService host = start(HOUSE)) {
      host.change(List.of(), List.of("cold"));
      host.deploy(
          "alarm", "context { system heater(string). }  on not heater(hall) -> println \"gap\"");
      host.deploy("heating", HEATING);
    }
    try (TestService host = start(HOUSE)) {
      eventually(
          () -> assertThat(host.states()).containsExactly("alarm RUNNING", "heating RUNNING"));
      assertThat(driven).containsExactly("{heater(hall)=true}");
      assertThat(host.engine.log("alarm", 0).join().text()).isEmpty();
    }
  }

  @Test
  void anAppThatFailsOrIsSuspendedPublishesNothing() throws Exception {
    try (TestService host = start(HOUSE + "  boiler.")) {
      host.change(List.of(), List.of("cold"));
      host.deploy("a", HEATING);
      host.deploy("a", HEATING + "  let main () = abort \"boom\"");
      assertThat(host.outputs()).isEqualTo("{}");
      host.deploy(
          "b",
          HEATING.replace("cold.  output", "cold, boiler.  output")
              + "  every 1h -> adapt { | boiler -> () }");
      assertThat(host.outputs()).isEqualTo("{heater(hall)=[b]}");
      host.change(List.of("boiler"), List.of());
      eventually(() -> assertThat(host.outputs()).isEqualTo("{}"));
      assertThat(host.states()).containsExactly("a FAILED", "b SUSPENDED");
      host.change(List.of(), List.of("boiler"));
      eventually(() -> assertThat(host.outputs()).isEqualTo("{heater(hall)=[b]}"));
    }
  }

  @Test
  void aStoredOutputThatTheHostNoLongerHasIsDropped() throws Exception {
    try (TestService host = start(HOUSE)) {
      host.change(List.of(), List.of("cold"));
      host.deploy("heating", HEATING);
    }
    try (TestService host = start("volatile cold.  output heater(study).")) {
      eventually(
          () ->
              assertThat(host.engine.app("heating").join().reason())
                  .contains("no output of the host"));
      assertThat(driven).containsExactly("{}");
    }
    try (TestService host = start("volatile cold.")) {
      assertThat(host.outputs()).isEqualTo("{}");
    }
  }

  @Test
  void anAppIsStoppedForAComputedOutputThatDoesNotFit() throws Exception {
    try (TestService host = start(HOUSE)) {
      host.deploy(
          "remote",
          "context { output heater(string). }  event Heat = {room : string}  on Heat h -> let r = String.trim h.room in tell heater($r)");
      host.emit("Heat", "{\"room\": \"hall\"}");
      assertThat(host.outputs()).isEqualTo("{heater(hall)=[remote]}");
      host.emit("Heat", "{\"room\": \"attic\"}");
      assertThat(host.states()).containsExactly("remote FAILED");
      assertThat(host.engine.app("remote").join().reason()).contains("heater(attic)");
      assertThat(driven).containsExactly("{}", "{heater(hall)=true}", "{heater(hall)=false}");
    }
  }

  @Test
  void anAppIsStoppedForANeverThatARunTimeErrorLeavesBroken() throws Exception {
    try (TestService host = start(HOUSE)) {
      host.change(List.of(), List.of("cold"));
      host.deploy(
          "heating",
          """
          context { system cold.  output heater(string).  never heater(hall), not cold. }
          on cold -> tell heater(hall)
          on not cold, heater(hall) -> retract heater(hall); println (show (1 / List.length []))
          """);
      assertThat(host.outputs()).isEqualTo("{heater(hall)=[heating]}");
      host.change(List.of("cold"), List.of());
      assertThat(host.states()).containsExactly("heating FAILED");
      assertThat(host.engine.app("heating").join().text()).contains("never heater(hall), not cold");
      assertThat(host.outputs()).isEqualTo("{}");
    }
  }
}
