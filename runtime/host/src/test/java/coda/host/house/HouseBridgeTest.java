package coda.host.house;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.syntax.Constant;
import coda.host.drive.DriverSetup;
import coda.host.service.LinkStatus;
import coda.host.service.TestService;
import coda.vm.Host;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HouseBridgeTest {
  private static final DeviceDescription LAMP =
      device("Hall lamp", "light", Trait.SWITCHED.settable(), Trait.BRIGHTNESS.settable());
  private static final DeviceDescription SENSOR =
      device(
          "not",
          "remote",
          Trait.OCCUPANCY.reported(),
          Trait.TEMPERATURE.reported(),
          new DeviceProperty("co2", new PropertyValues.AnyNumber(), true, false));

  private static final String LIGHTS =
      """
      import House
      context {
        output power(string, string), set_brightness(string, int).
        power(L, on) :- fitted(R, light, L), motion(R).
        set_brightness(L, 30) :- accepts(L, brightness), dimmed.
      }
      on House.Pressed {device, button} -> if button = "down" then tell dimmed
      """;

  @TempDir Path data;

  private static DeviceDescription device(String name, String kind, DeviceProperty... properties) {
    return new DeviceDescription(
        name, List.of(kind), "hall", List.of(properties), List.of("down"), List.of("a\nlist"));
  }

  /** A host whose link is the test. */
  private final class Run implements HouseLink, AutoCloseable {
    final TestService service;
    final HouseBridge bridge;
    final List<String> sent = new CopyOnWriteArrayList<>();
    final CompletableFuture<HouseListener> opened = new CompletableFuture<>();
    final HouseListener house;

    Run(String roles) {
      service =
          new TestService(
              data, Host.builder().source(new Source("roles.dl", roles)).source(HouseFile.rules()));
      DriverSetup real = DriverSetup.of("house", service.engine, service.store, line -> {});
      bridge =
          new HouseBridge(
              service.engine,
              service.store,
              List.of(this),
              new DriverSetup(
                  real.driven(),
                  real.remember(),
                  (delay, task) -> {},
                  false,
                  real.commands(),
                  real.console()));
      service.engine.ledger.setMapped(output -> output.toString().equals("power(pump, on)"));
      service.start();
      bridge.start();
      house = opened.join();
    }

    void report(DeviceDescription device, String property, Object value) {
      house.report(device.name(), Map.of(property, Optional.of(Constant.of(value)))).join();
    }

    List<String> facts() {
      return service.engine.facts(null).join().stated().stream().map(Object::toString).toList();
    }

    @Override
    public void open(HouseListener listener) {
      opened.complete(listener);
    }

    @Override
    public void send(String device, String property, Constant value) {
      sent.add(property + " " + value);
    }

    @Override
    public LinkStatus status() {
      return new LinkStatus("test", "", LinkStatus.State.UP, null);
    }

    @Override
    public List<String> problems() {
      return List.of();
    }

    @Override
    public void close() {
      try {
        service.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Test
  void devicesJoinReportAndLeave() {
    try (Run run = new Run("kind(\"not\", window).")) {
      assertThat(run.service.console()).isEmpty();
      run.house.devices(List.of(LAMP, SENSOR)).join();
      assertThat(run.facts()).contains("unknown(not, temperature)", "kind(not, thermometer)");
      long epoch = run.service.engine.envelopeEpoch().join();

      run.report(SENSOR, "temperature", 19.5);
      run.report(SENSOR, "co2", 600L);
      assertThat(run.facts()).contains("temperature(not, 19.5)", "number(not, co2, 600)");

      run.report(SENSOR, "temperature", -100L);
      assertThat(run.facts()).contains("unknown(not, temperature)");
      assertThat(run.bridge.deviceProblems())
          .containsExactly(
              "temperature of not is out of range, and counts as unknown:\n  it reads -100\n");

      run.house.availability("not", false).join();
      run.report(SENSOR, "co2", 700L);
      assertThat(run.facts()).contains("offline(not)", "unknown(not, co2)");
      assertThat(run.service.engine.envelopeEpoch().join()).isEqualTo(epoch);
    }
    try (Run run = new Run("kind(\"not\", window).")) {
      run.house.devices(List.of(LAMP)).join();
      assertThat(run.facts())
          .filteredOn(fact -> fact.contains("(not"))
          .containsExactly("kind(not, window)");
      assertThat(run.service.console()).isEmpty();
    }
  }

  @Test
  void aDeviceStaysOfflineOverARestartUntilItIsHeardOf() {
    try (Run run = new Run("")) {
      run.house.devices(List.of(LAMP, SENSOR)).join();
      run.house.availability(LAMP.name(), false).join();
      run.house.availability(SENSOR.name(), false).join();
    }
    try (Run run = new Run("")) {
      run.house.devices(List.of(LAMP, SENSOR)).join();
      assertThat(run.facts()).filteredOn(fact -> fact.startsWith("offline")).hasSize(2);
      run.house.availability(LAMP.name(), true).join();
      run.report(SENSOR, "co2", 600L);
      assertThat(run.facts()).noneMatch(fact -> fact.startsWith("offline"));
    }
  }

  @Test
  void anAppDrivesDevicesThatJoinAfterIt() throws InterruptedException {
    try (Run run = new Run("")) {
      assertThat(run.service.deploy("lights", LIGHTS).verdict().failures()).isEmpty();
      run.house.devices(List.of(LAMP, SENSOR)).join();
      run.house.linkUp();
      run.report(LAMP, "switched", "on");
      assertThat(run.sent).isEmpty();

      TestService.eventually(
          () -> assertThat(run.service.states()).containsExactly("lights RUNNING"));
      run.report(SENSOR, "occupancy", "motion");
      run.house.pressed("not", "down").join();
      run.report(LAMP, "brightness", 29.9);
      run.report(SENSOR, "occupancy", "still");
      assertThat(run.sent).containsExactly("switched on", "brightness 30", "switched off");
    }
    try (Run run = new Run("")) {
      run.service.engine.undeploy("lights").join();
      run.house.devices(List.of(LAMP, SENSOR)).join();
      run.house.linkUp();
      assertThat(run.sent).containsExactly("switched off");
    }
  }

  @Test
  void aDeviceIsHeldUntilTheAppsAreVerifiedForIt() {
    DeviceDescription second = device("second", "light", Trait.SWITCHED.settable());
    try (Run run = new Run("")) {
      run.house.devices(List.of(LAMP, SENSOR)).join();
      run.house.linkUp();
      run.service.deploy("lights", LIGHTS);
      long epoch = run.service.engine.envelopeEpoch().join();

      var joined = run.house.devices(List.of(LAMP, SENSOR, second));
      var held = run.house.report("second", Map.of("switched", Optional.of(Constant.of("off"))));
      run.report(SENSOR, "occupancy", "motion");
      assertThat(run.sent).contains("switched on");
      CompletableFuture.allOf(joined, held).join();

      assertThat(run.facts()).contains("switched(second, off)");
      assertThat(run.service.engine.envelopeEpoch().join()).isEqualTo(epoch + 1);
      assertThat(run.service.states()).containsExactly("lights RUNNING");
      assertThat(run.sent).containsExactly("switched on", "switched on");
    }
  }

  @Test
  void whatCanHaveNoEffectIsAProblem() {
    String roles =
        """
        kind("Hall lmap", heater).  enforced(freezer).  default("Hall lamp", brightness, unchanged).
        default("Hall lamp", power, on).  default("Hall lamp", switched, "ON").
        """;
    try (Run run = new Run(roles)) {
      assertThat(run.bridge.deviceProblems()).isEmpty();
      run.house.devices(List.of(LAMP)).join();
      run.house.linkUp();
      run.service.deploy(
          "dim",
          "context { output set_brightness(string, string). set_brightness(\"Hall lamp\", low). }");
      assertThat(run.sent).isEmpty();
      assertThat(String.join("", run.bridge.deviceProblems()))
          .isEqualTo(
              """
          brightness of Hall lamp cannot be set to low, as that is not among its values
          the host's files name Hall lmap, but the house has no such device; did you mean `Hall lamp`?
          the host's files name freezer, but the house has no such device; `coda import` prints the names
          the default for power of Hall lamp has no effect, as the device takes only switched and brightness
          the default for switched of Hall lamp has no effect, as "ON" is not among its values
          """);
    }
  }

  @Test
  void theRulesHaveTheRangeOfEachTrait() {
    for (Trait trait : Trait.values()) {
      if (trait.values instanceof PropertyValues.Between range) {
        assertThat(HouseFile.rules().text())
            .contains(" %s(D, %s..%s)".formatted(trait.property, range.low(), range.high()));
      }
    }
  }

  @Test
  void aWrittenHouseIsAHostFile() {
    String text = HouseFile.write("a test", List.of(SENSOR, LAMP));
    assertThat(text)
        .contains("% Room: hall\ndevice(\"Hall lamp\").  kind(\"Hall lamp\", light).")
        .contains("  % not understood: a list\n");
    assertThat(Host.builder().source(new Source("house.dl", text)).build().warnings()).isEmpty();
  }

  @Test
  void aDeviceOfTheMappingIsNotMissed() {
    try (Run run = new Run("kind(pump, heater).  kind(gone, heater).")) {
      run.house.devices(List.of()).join();
      run.house.linkUp();
      run.service.deploy(
          "all",
          "import House  context { output power(string, string).  power(D, on) :- kind(D, heater). }");
      assertThat(run.bridge.deviceProblems())
          .containsExactly(
              "switched of gone cannot be set to on, as the house has no such device\n",
              "the host's files name gone, but the house has no such device; `coda import` prints the names\n");
    }
  }
}
