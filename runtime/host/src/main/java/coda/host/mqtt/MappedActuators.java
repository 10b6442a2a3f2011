package coda.host.mqtt;

import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.host.drive.Actuators;
import coda.host.drive.Control;
import coda.host.drive.DeviceDriver;
import coda.host.drive.DriverSetup;
import coda.host.drive.Wish;
import coda.host.service.DropLog;
import coda.host.template.UnfitValueException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Joins the outputs of a mapping to a {@link DeviceDriver}. Each key, such as {@code power(lamp)},
 * is a device of its own to the driver, with one control. The first entry that matches it drives
 * it.
 */
final class MappedActuators implements Actuators, DeviceReader.Listener {
  private static final String PROPERTY = "the value";

  private record Target(MappedOutput entry, Fact key) {}

  private final Map<String, List<MappedOutput>> byOutput;
  private final Map<Predicate, List<MappedOutput>> byState = new HashMap<>();
  private final Consumer<Message> publisher;
  private final DropLog drops;
  private final Map<Control, Optional<Target>> targets = new ConcurrentHashMap<>();
  private final Set<Control> offline = ConcurrentHashMap.newKeySet();
  private volatile boolean isConnected;

  final DeviceDriver driver;

  MappedActuators(
      List<MappedOutput> outputs, DriverSetup setup, Consumer<Message> publisher, DropLog drops) {
    this.byOutput =
        outputs.stream().collect(Collectors.groupingBy(entry -> entry.output().predicate().name()));
    for (MappedOutput entry : outputs) {
      entry
          .state()
          .ifPresent(
              state ->
                  byState.computeIfAbsent(state.predicate(), key -> new ArrayList<>()).add(entry));
    }
    this.publisher = publisher;
    this.drops = drops;
    this.driver = new DeviceDriver(setup, this);
  }

  private List<MappedOutput> entriesFor(Fact fact) {
    return byOutput.getOrDefault(fact.predicate().name(), List.of());
  }

  private Optional<MappedOutput> entryOf(Fact key) {
    return entriesFor(key).stream().filter(entry -> entry.drives(key)).findFirst();
  }

  private static Control controlOf(Fact key) {
    return new Control(key.toString(), PROPERTY);
  }

  /** A control that was stored under an earlier mapping may have no target in this one. */
  private Optional<Target> targetOf(Control control) {
    return targets.computeIfAbsent(
        control,
        unknown -> {
          Fact key = FactChange.parse(List.of(), List.of(control.device())).told().get(0).toFact();
          return entryOf(key).map(entry -> new Target(entry, key));
        });
  }

  boolean maps(Fact output) {
    return entriesFor(output).stream().anyMatch(entry -> entry.wantedBy(output).isPresent());
  }

  /** Takes the outputs that have come (true) or gone. */
  void drive(Map<Fact, Boolean> changes) {
    Map<Wish, Boolean> wishes = new LinkedHashMap<>();
    changes.forEach(
        (output, holds) ->
            entriesFor(output).stream()
                .flatMap(entry -> entry.wantedBy(output).stream())
                .findFirst()
                .ifPresent(
                    wanted -> {
                      wishes.put(new Wish(controlOf(wanted.key()), wanted.value()), holds);
                      driver.commands().wished(controlOf(wanted.key()), output);
                    }));
    driver.want(wishes);
  }

  void connected() {
    isConnected = true;
    driver.returnedAll();
  }

  void disconnected() {
    isConnected = false;
    driver.lostAll();
  }

  /** Passes on each setting that is the state of some of these atoms, with its entry. */
  private void forEachState(
      List<Atom> atoms, BiConsumer<MappedOutput, MappedOutput.Setting> action) {
    for (Atom atom : atoms) {
      for (MappedOutput entry : byState.getOrDefault(atom.predicate(), List.of())) {
        entry
            .reportedBy(atom)
            .filter(setting -> entryOf(setting.key()).equals(Optional.of(entry)))
            .ifPresent(setting -> action.accept(entry, setting));
      }
    }
  }

  @Override
  public void reported(Collection<FactChange> changes) {
    record State(Optional<Constant> value, Atom atom, boolean holds) {}
    Map<Control, State> states = new LinkedHashMap<>();
    for (FactChange change : changes) {
      for (Atom atom : change.retracted()) {
        forEachState(
            List.of(atom),
            (entry, old) ->
                states.put(controlOf(old.key()), new State(entry.whenRetracted(), atom, false)));
      }
      for (Atom atom : change.told()) {
        forEachState(
            List.of(atom),
            (entry, now) ->
                states.put(controlOf(now.key()), new State(Optional.of(now.value()), atom, true)));
      }
    }
    states.forEach(
        (control, state) ->
            driver
                .reported(control, state.value)
                .filter(commanded -> state.atom.isGround())
                .ifPresent(
                    commanded ->
                        driver
                            .commands()
                            .answered(control, commanded, state.atom.toFact(), state.holds)));
  }

  @Override
  public void availability(List<Atom> readings, boolean online) {
    forEachState(
        readings,
        (entry, setting) -> {
          Control control = controlOf(setting.key());
          if (online && offline.remove(control)) {
            driver.returned(control.device());
          } else if (!online && offline.add(control)) {
            driver.lost(control.device());
          }
        });
  }

  @Override
  public void send(Control control, Constant value) {
    try {
      targetOf(control)
          .ifPresent(target -> publisher.accept(target.entry.commandFor(target.key, value)));
    } catch (UnfitValueException e) {
      drops.record(
          DropLog.Cause.UNDELIVERABLE,
          "a command for " + control.device() + " is dropped, as " + e.getMessage());
    }
  }

  @Override
  public Optional<String> obstacle(Control control) {
    if (!isConnected) {
      return Optional.of("the broker cannot be reached");
    }
    return offline.contains(control) ? Optional.of("it is offline") : Optional.empty();
  }

  @Override
  public boolean reports(Control control) {
    return targetOf(control).flatMap(target -> target.entry.state()).isPresent();
  }

  @Override
  public Optional<Constant> defaultOf(Control control) {
    return targetOf(control).flatMap(target -> target.entry.byDefault());
  }

  @Override
  public boolean isEnforced(Control control) {
    return targetOf(control).filter(target -> target.entry.enforced()).isPresent();
  }
}
