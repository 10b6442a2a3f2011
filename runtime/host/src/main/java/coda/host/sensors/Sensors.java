package coda.host.sensors;

import static java.util.stream.Collectors.joining;

import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import oshi.SystemInfo;
import oshi.hardware.HardwareAbstractionLayer;
import oshi.hardware.NetworkIF;
import oshi.hardware.PowerSource;

/**
 * Reads the machine with OSHI, as the facts that {@code import Device} declares. One thread at a
 * time may use it.
 */
public final class Sensors {
  public static final Duration PERIOD = Duration.ofSeconds(5);

  public static final Set<Predicate> PREDICATES =
      Stream.of(
              "power",
              "battery",
              "network",
              "cpu_load",
              "free_memory",
              "free_disk",
              "displays",
              "hour")
          .map(name -> new Predicate(name, 1))
          .collect(Collectors.toUnmodifiableSet());

  private static final int STEP = 10;

  /**
   * A percentage keeps its step until the reading is this far from it, so that it does not flicker
   * at a boundary.
   */
  private static final int HYSTERESIS = 7;

  private static final long FIRST_LOAD_MILLIS = 200;

  /** Listing the displays starts a process, so it is done only once in this many readings. */
  private static final int READINGS_PER_DISPLAYS = 12;

  private static final int IANA_WIFI = 71;

  private final HardwareAbstractionLayer hardware = new SystemInfo().getHardware();
  private final File disk;
  private final Map<String, Long> steps = new HashMap<>();
  private long @Nullable [] cpuTicks;
  private long displays;
  private long readings;

  /** Creates sensors whose {@code free_disk} is that of the disk which holds a path. */
  public Sensors(Path disk) {
    this.disk = disk.toAbsolutePath().toFile();
  }

  /** Returns the present readings and their envelope, as a host file. */
  public Source hostFile() {
    List<Fact> facts = read();
    boolean hasBattery = facts.stream().anyMatch(fact -> fact.predicate().name().equals("battery"));
    return new Source(
        "<sensors>",
        facts.stream().map(fact -> fact + ".\n").collect(joining())
            + (hasBattery
                ? "\noneof power(mains), power(battery).\noneof battery(0..100).\n"
                : "\n")
            + """
        volatile network(wired), network(wifi), network(mobile).
        oneof cpu_load(0..100).
        oneof free_memory(0..100).
        oneof free_disk(0..100).
        oneof displays(0..16).
        oneof hour(0..23).
        """);
  }

  /** Returns the change that puts the present readings in place of the last. */
  public FactChange change() {
    Span place = Span.startOf(new Source("<sensors>", ""));
    return new FactChange(
        PREDICATES.stream()
            .map(predicate -> new Atom(predicate, List.of(new Term.Wildcard(place)), place))
            .toList(),
        read().stream().map(fact -> Atom.of(fact, place)).toList());
  }

  private List<Fact> read() {
    List<Fact> facts = new ArrayList<>();
    List<PowerSource> batteries =
        hardware.getPowerSources().stream()
            .filter(source -> source.getRemainingCapacityPercent() >= 0)
            .filter(source -> PowerSupplies.powersTheMachine(PowerSupplies.SYSFS, source.getName()))
            .toList();
    facts.add(
        fact(
            "power",
            batteries.stream().anyMatch(source -> source.isDischarging() && !source.isPowerOnLine())
                ? "battery"
                : "mains"));
    batteries.stream()
        .mapToDouble(PowerSource::getRemainingCapacityPercent)
        .average()
        .ifPresent(charge -> facts.add(percent("battery", charge)));
    hardware.getNetworkIFs().stream()
        .flatMap(link -> kindOf(link).stream())
        .distinct()
        .sorted()
        .forEach(kind -> facts.add(fact("network", kind)));
    facts.add(percent("cpu_load", cpuLoad()));
    facts.add(
        percent(
            "free_memory",
            (double) hardware.getMemory().getAvailable() / hardware.getMemory().getTotal()));
    facts.add(percent("free_disk", (double) disk.getUsableSpace() / disk.getTotalSpace()));
    displays = readings++ % READINGS_PER_DISPLAYS == 0 ? hardware.getDisplays().size() : displays;
    facts.add(fact("displays", displays));
    facts.add(fact("hour", (long) LocalTime.now(ZoneId.systemDefault()).getHour()));
    return facts;
  }

  private double cpuLoad() {
    long[] before = cpuTicks;
    cpuTicks = hardware.getProcessor().getSystemCpuLoadTicks();
    return before == null
        ? hardware.getProcessor().getSystemCpuLoad(FIRST_LOAD_MILLIS)
        : hardware.getProcessor().getSystemCpuLoadBetweenTicks(before);
  }

  /**
   * Classifies a network interface that is up. Linux reports each as Ethernet, so the name decides.
   * Bridges and tunnels are left out, as they are no connection by themselves.
   */
  private static Optional<String> kindOf(NetworkIF link) {
    boolean down =
        EnumSet.of(
                NetworkIF.IfOperStatus.DOWN,
                NetworkIF.IfOperStatus.LOWER_LAYER_DOWN,
                NetworkIF.IfOperStatus.DORMANT,
                NetworkIF.IfOperStatus.NOT_PRESENT)
            .contains(link.getIfOperStatus());
    boolean addressed =
        link.getIPv4addr().length > 0
            || Stream.of(link.getIPv6addr()).anyMatch(address -> !address.startsWith("fe80"));
    if (down
        || !addressed
        || link.getName().matches("(docker|veth|br-|virbr|tun|tap|utun|wg|vmnet).*")) {
      return Optional.empty();
    }
    return Optional.of(
        link.getIfType() == IANA_WIFI || link.getName().startsWith("wl")
            ? "wifi"
            : link.getName().matches("(ww|ppp|rmnet).*") ? "mobile" : "wired");
  }

  private Fact percent(String name, double share) {
    double exact = Double.isNaN(share) ? 0 : Math.max(0, Math.min(100, 100 * share));
    return fact(
        name,
        steps.merge(
            name,
            Math.round(exact / STEP) * STEP,
            (last, nearest) -> Math.abs(exact - last) < HYSTERESIS ? last : nearest));
  }

  private static Fact fact(String name, Object value) {
    return new Fact(new Predicate(name, 1), List.of(Constant.of(value)));
  }
}
