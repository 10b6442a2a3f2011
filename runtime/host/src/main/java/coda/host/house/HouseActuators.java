package coda.host.house;

import coda.context.syntax.Constant;
import coda.host.drive.Actuators;
import coda.host.drive.Control;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The devices of a house as its driver sees them. Any thread may call this, and it has no lock. */
final class HouseActuators implements Actuators {
  private static final Constant OFF = Constant.of("off");

  /** As a default, this leaves a control as it is. */
  static final Constant UNCHANGED = Constant.of("unchanged");

  /** The traits whose commands would switch a device on. */
  private static final Set<String> NEED_POWER =
      Set.of(Trait.BRIGHTNESS.property, Trait.FAN_SPEED.property);

  /** A device on the list of a link. */
  record Listed(HouseLink link, Map<String, DeviceProperty> properties) {}

  final Map<String, Listed> devices = new ConcurrentHashMap<>();
  final Set<String> offline = ConcurrentHashMap.newKeySet();
  final Set<HouseLink> linksUp = ConcurrentHashMap.newKeySet();

  /** The links that have yet to list their devices. */
  final Set<HouseLink> linksAwaited = ConcurrentHashMap.newKeySet();

  /** The controls whose outputs a mapping drives. */
  final Set<Control> mapped = ConcurrentHashMap.newKeySet();

  private volatile Map<Control, Constant> defaults = Map.of();
  private volatile Set<String> enforced = Set.of();

  void setDefaults(List<List<Constant>> rows) {
    Map<Control, Constant> found = new HashMap<>();
    rows.forEach(row -> found.putIfAbsent(HouseVocabulary.control(row), row.get(2)));
    defaults = found;
  }

  void setEnforced(List<List<Constant>> rows) {
    enforced = rows.stream().map(row -> row.get(0).unquoted()).collect(Collectors.toSet());
  }

  private Optional<DeviceProperty> propertyOf(Control control) {
    return Optional.ofNullable(devices.get(control.device()))
        .map(device -> device.properties().get(control.property()));
  }

  /** Returns the value nearest to a target that the device can take. */
  private Constant clamped(Control control, Constant target) {
    if (propertyOf(control).map(DeviceProperty::values).orElse(null)
            instanceof PropertyValues.Between range
        && target.toJava() instanceof Number number
        && !range.contains(target)) {
      return Constant.of(number.doubleValue() < range.low() ? range.low() : range.high());
    }
    return target;
  }

  @Override
  public boolean admits(Control control, Constant value) {
    return propertyOf(control)
        .filter(property -> HouseVocabulary.admits(property, clamped(control, value)))
        .isPresent();
  }

  @Override
  public void send(Control control, Constant value) {
    Listed device = devices.get(control.device());
    if (device != null) {
      device.link().send(control.device(), control.property(), clamped(control, value));
    }
  }

  @Override
  public Optional<String> obstacle(Control control) {
    Listed device = devices.get(control.device());
    if (device == null ? !linksAwaited.isEmpty() : !linksUp.contains(device.link())) {
      return Optional.of("the link is down");
    }
    if (device == null) {
      return Optional.of("the house has no such device");
    }
    if (!isSettable(control)) {
      return Optional.of("the device takes no such command");
    }
    return offline.contains(control.device()) ? Optional.of("it is offline") : Optional.empty();
  }

  private boolean isSettable(Control control) {
    return propertyOf(control).filter(DeviceProperty::settable).isPresent();
  }

  @Override
  public boolean reports(Control control) {
    return propertyOf(control).filter(DeviceProperty::reported).isPresent();
  }

  /** What has left the house has no default, so that the driver lets go of it. */
  @Override
  public Optional<Constant> defaultOf(Control control) {
    if (linksAwaited.isEmpty() && !isSettable(control)) {
      return Optional.empty();
    }
    Constant usual = control.property().equals(Trait.SWITCHED.property) ? OFF : UNCHANGED;
    return Optional.of(defaults.getOrDefault(control, usual))
        .filter(value -> !value.equals(UNCHANGED));
  }

  @Override
  public boolean isDrivenElsewhere(Control control) {
    return mapped.contains(control) && !isSettable(control);
  }

  @Override
  public boolean isEnforced(Control control) {
    return enforced.contains(control.device());
  }

  /** Devices round a number to their own steps, such as a brightness to 254ths. */
  @Override
  public boolean agrees(Control control, Constant target, Constant reported) {
    if (!(clamped(control, target).toJava() instanceof Number wanted
        && reported.toJava() instanceof Number actual)) {
      return target.equals(reported);
    }
    double tolerance =
        propertyOf(control)
            .flatMap(DeviceProperty::trait)
            .map(trait -> trait == Trait.SETPOINT ? 0.3 : 1.0)
            .orElse(1e-6);
    return Math.abs(wanted.doubleValue() - actual.doubleValue()) <= tolerance;
  }

  @Override
  public boolean applies(Control control, Map<String, Constant> targets) {
    return !NEED_POWER.contains(control.property())
        || !OFF.equals(targets.get(Trait.SWITCHED.property));
  }
}
