package coda.host.house;

import coda.context.Source;
import coda.context.host.FactChange;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.host.drive.Control;
import coda.host.drive.DeviceDriver;
import coda.host.drive.DriverSetup;
import coda.host.drive.Wish;
import coda.host.house.HouseActuators.Listed;
import coda.host.service.DeviceLink;
import coda.host.service.DeviceProblem;
import coda.host.service.DeviceReport;
import coda.host.service.DropLog;
import coda.host.service.HostService;
import coda.host.service.LinkStatus;
import coda.host.store.Store;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Joins the links of a house to a service whose host has the {@linkplain HouseFile#rules rules}.
 * What the links tell becomes facts and events, and outputs become their commands.
 */
public final class HouseBridge {
  private static final int MAX_PROBLEMS_SHOWN = 100;

  private final HostService service;
  private final HouseActuators house = new HouseActuators();
  private final RoleCheck roles = new RoleCheck(house);
  private final DeviceDriver driver;
  private final ReportSequencer sequencer;
  private final List<Listener> listeners = new ArrayList<>();

  /**
   * The devices of which only the list has told. An earlier run may have stored them as offline.
   */
  private final Set<String> unheard = new HashSet<>();

  /** The readings whose last value was out of range. */
  private final Map<Control, String> strays = new TreeMap<>();

  /** Creates the bridge. It reads the store, so the service must not have started yet. */
  public HouseBridge(HostService service, Store store, List<HouseLink> links, DriverSetup setup) {
    this.service = service;
    this.driver = new DeviceDriver(setup, house);
    this.sequencer = new ReportSequencer(service, setup.later());
    house.linksAwaited.addAll(links);
    links.forEach(
        link -> listeners.add(new Listener(link, new DescribedFacts(link.status().name(), store))));
    service.follow(
        HouseVocabulary.DEFAULT,
        rows -> {
          house.setDefaults(rows);
          roles.defaults = rows;
          driver.reconsider();
        });
    service.follow(
        HouseVocabulary.ENFORCED,
        rows -> {
          house.setEnforced(rows);
          roles.enforced = rows;
          driver.reconsider();
        });
    service.follow(HouseVocabulary.UNLISTED, rows -> roles.unlisted = rows);
    service.ledger.driveWith(this::drive);
  }

  private void drive(Map<Fact, Boolean> outputs) {
    Map<Wish, Boolean> wishes = new HashMap<>();
    outputs.forEach(
        (output, holds) ->
            HouseVocabulary.wish(output)
                .ifPresent(
                    wish -> {
                      wishes.put(wish, holds);
                      driver.commands().wished(wish.control(), output);
                      if (service.ledger.isMapped(output)) {
                        house.mapped.add(wish.control());
                      }
                    }));
    driver.want(wishes);
  }

  /** Opens the links. */
  public void start() {
    listeners.forEach(listener -> listener.link.open(listener));
  }

  /** Closes the links. */
  public void stop() throws InterruptedException, ExecutionException {
    driver.stop();
    for (Listener listener : listeners) {
      listener.link.close();
    }
  }

  /** Returns the links as the API shows them. The first also has the problems of the house. */
  public List<DeviceLink> links() {
    return List.copyOf(listeners);
  }

  /** Returns a line for each device that does not obey, reading out of range and idle role. */
  synchronized List<String> deviceProblems() {
    List<String> lines = new ArrayList<>(driver.problems());
    strays.values().stream().limit(MAX_PROBLEMS_SHOWN).forEach(lines::add);
    lines.addAll(roles.problems());
    return lines;
  }

  private CompletableFuture<?> submit(String device, Map<Fact, Boolean> facts) {
    return facts.isEmpty()
        ? ignored()
        : sequencer.report(
            device,
            DeviceReport.of(FactChange.of(facts, DescribedFacts.PLACE)),
            "a report of " + device);
  }

  private static CompletableFuture<?> ignored() {
    return CompletableFuture.completedFuture(List.of());
  }

  /** Returns a value if it is in range. Otherwise it is logged, and counts as unknown. */
  private Optional<Constant> checked(
      Control control, DeviceProperty property, Optional<Constant> value) {
    if (value.isEmpty() || HouseVocabulary.admits(property, value.get())) {
      strays.remove(control);
      return value;
    }
    String headline =
        control.property() + " of " + control.device() + " is out of range, and counts as unknown";
    String detail = Escapes.visible("  it reads " + Prose.shortened(value.get().toString(), 80));
    service.drops.record(DropLog.Cause.BAD_MESSAGE, headline, detail);
    strays.put(control, Escapes.visible(headline) + ":\n" + detail + "\n");
    return Optional.empty();
  }

  /** Hears one link. All listeners share the lock of the bridge. */
  private final class Listener implements HouseListener, DeviceLink {
    final HouseLink link;
    final DescribedFacts described;

    Listener(HouseLink link, DescribedFacts described) {
      this.link = link;
      this.described = described;
    }

    @Override
    public LinkStatus status() {
      return link.status();
    }

    @Override
    public List<String> problems() {
      List<String> lines = new ArrayList<>(link.problems());
      if (equals(listeners.get(0))) {
        lines.addAll(deviceProblems());
      }
      return lines;
    }

    @Override
    public List<DeviceProblem> devices() {
      return Stream.concat(
              house.offline.stream()
                  .filter(name -> own(name) != null)
                  .sorted()
                  .map(DeviceProblem::offline),
              equals(listeners.get(0)) ? driver.amiss().stream() : Stream.empty())
          .toList();
    }

    @Override
    public long unpublished() {
      return link.unpublished();
    }

    private @Nullable Listed own(String device) {
      Listed listed = house.devices.get(device);
      return listed != null && listed.link().equals(link) ? listed : null;
    }

    private List<String> ownNames() {
      return house.devices.keySet().stream().filter(name -> own(name) != null).sorted().toList();
    }

    @Override
    public CompletableFuture<?> devices(List<DeviceDescription> all) {
      synchronized (HouseBridge.this) {
        Map<String, DeviceDescription> present = new LinkedHashMap<>();
        all.stream()
            .filter(this::hasFreeName)
            .forEach(device -> present.putIfAbsent(device.name(), device));
        ownNames().stream().filter(name -> !present.containsKey(name)).forEach(this::remove);

        DeviceReport report = described.update(present);
        List<String> changed = new ArrayList<>();
        present.forEach(
            (name, device) -> {
              Listed now = new Listed(link, HouseVocabulary.properties(device));
              Listed before = house.devices.put(name, now);
              if (before == null) {
                unheard.add(name);
              }
              if (!now.equals(before)) {
                changed.add(name);
              }
            });
        house.linksAwaited.remove(link);
        CompletableFuture<?> stored = sequencer.list(report, changed);
        driver.reconsider();
        changed.forEach(driver::returned);
        return stored;
      }
    }

    private boolean hasFreeName(DeviceDescription device) {
      boolean isFree = own(device.name()) != null || !house.devices.containsKey(device.name());
      if (!isFree) {
        service.drops.record(
            DropLog.Cause.BAD_MESSAGE,
            "two systems have a device named " + device.name() + ", so one is left out",
            "  help: rename one of them");
      }
      return isFree;
    }

    private void remove(String device) {
      house.devices.remove(device);
      house.offline.remove(device);
      unheard.remove(device);
      strays.keySet().removeIf(control -> control.device().equals(device));
      driver.lost(device);
    }

    @Override
    public CompletableFuture<?> report(String device, Map<String, Optional<Constant>> readings) {
      synchronized (HouseBridge.this) {
        Listed listed = own(device);
        if (listed == null || house.offline.contains(device)) {
          return ignored();
        }
        Map<Fact, Boolean> facts = new LinkedHashMap<>();
        if (unheard.remove(device)) {
          facts.put(HouseVocabulary.offline(device), false);
        }
        readings.forEach(
            (name, given) -> {
              DeviceProperty property = listed.properties().get(name);
              if (property != null && property.reported()) {
                Control control = new Control(device, name);
                Optional<Constant> value = checked(control, property, given);
                Fact reading = HouseVocabulary.reading(device, property, value);
                facts.put(reading, true);
                if (property.settable()) {
                  driver
                      .reported(control, value)
                      .ifPresent(
                          commanded ->
                              driver.commands().answered(control, commanded, reading, true));
                }
              }
            });
        return submit(device, facts);
      }
    }

    @Override
    public CompletableFuture<?> availability(String device, boolean online) {
      synchronized (HouseBridge.this) {
        Listed listed = own(device);
        if (listed == null) {
          return ignored();
        }
        boolean isFirstWord = unheard.remove(device);
        if (!(online ? house.offline.remove(device) : house.offline.add(device))) {
          return isFirstWord
              ? submit(device, Map.of(HouseVocabulary.offline(device), !online))
              : ignored();
        }
        Map<Fact, Boolean> facts = new LinkedHashMap<>();
        facts.put(HouseVocabulary.offline(device), !online);
        if (online) {
          driver.returned(device);
        } else {
          driver.lost(device);
          listed.properties().values().stream()
              .filter(DeviceProperty::reported)
              .forEach(
                  each -> facts.put(HouseVocabulary.reading(device, each, Optional.empty()), true));
        }
        return submit(device, facts);
      }
    }

    @Override
    public CompletableFuture<?> pressed(String device, String button) {
      if (own(device) == null) {
        return ignored();
      }
      String json = Json.line(Json.string("device", device).and(Json.string("button", button)));
      return sequencer.report(
          device,
          new DeviceReport(
              List.of(),
              List.of(
                  new DeviceReport.Occurrence(
                      HouseVocabulary.PRESSED, JsonValue.object(new Source("<press>", json)))),
              Map.of()),
          "a press on " + device);
    }

    @Override
    public void linkUp() {
      synchronized (HouseBridge.this) {
        if (house.linksUp.add(link)) {
          ownNames().forEach(driver::returned);
        }
      }
    }

    @Override
    public void linkDown() {
      synchronized (HouseBridge.this) {
        house.linksUp.remove(link);
        ownNames().forEach(driver::lost);
      }
    }
  }
}
