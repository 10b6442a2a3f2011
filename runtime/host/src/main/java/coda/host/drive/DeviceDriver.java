package coda.host.drive;

import coda.context.syntax.Constant;
import coda.host.service.DeviceProblem;
import coda.support.Escapes;
import coda.support.Prose;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Reconciles the reported state of devices with the wanted one.
 *
 * <p>Each control has a <em>target</em>: the value that apps want or, once they want none, its
 * default. A new target is sent at once, and again with exponential back-off until the device
 * reports it. From then on a different report is a change by hand, which stays unless the device is
 * enforced. A device is <em>released</em> when no app wants anything of it and it has its defaults.
 * It is then left alone, like one that was never driven.
 *
 * <p>Any thread may call this.
 */
public final class DeviceDriver {
  private static final Duration FIRST_WAIT = Duration.ofSeconds(2);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  /** A device that has let this many commands pass does not obey. */
  private static final int PATIENCE = 3;

  private static final int MAX_OVERTAKEN = 100;
  private static final int MAX_PROBLEMS_SHOWN = 100;

  /** A control that is being driven. */
  private static final class Driven {
    final Control control;
    final SortedSet<Constant> wanted = new TreeSet<>();
    @Nullable Constant target;

    /** Whether the device has yet to confirm the target. */
    boolean isPending;

    /** The commands for this target since it was last confirmed. */
    int sent;

    /** The earlier targets whose commands may yet be answered, oldest first. */
    final List<Constant> overtaken = new ArrayList<>();

    /** Stands for the wait after the last command, while that lasts. */
    @Nullable Object pause;

    Driven(Control control) {
      this.control = control;
    }
  }

  private final DriverSetup setup;
  private final Actuators actuators;

  /** The controls of each device that has not been released, by property. */
  private final Map<String, Map<String, Driven>> devices = new TreeMap<>();

  /** The last report of each device, by property. */
  private final Map<String, Map<String, Constant>> reports = new HashMap<>();

  private boolean hasBegun;
  private boolean isStopped;

  public DeviceDriver(DriverSetup setup, Actuators actuators) {
    this.setup = setup;
    this.actuators = actuators;
  }

  /**
   * Takes the wishes that have come (true) or gone. The first call must have all that hold, even if
   * there are none, since what was driven before a restart and is not among them gets its default.
   */
  public synchronized void want(Map<Wish, Boolean> changes) {
    Set<String> touched = new TreeSet<>();
    if (!hasBegun) {
      hasBegun = true;
      for (Control control : setup.driven()) {
        controlsOf(control.device()).put(control.property(), new Driven(control));
        touched.add(control.device());
      }
    }
    changes.forEach(
        (wish, holds) -> {
          Control control = wish.control();
          Driven driven =
              controlsOf(control.device())
                  .computeIfAbsent(control.property(), property -> begin(control));
          if (holds) {
            driven.wanted.add(wish.value());
          } else {
            driven.wanted.remove(wish.value());
          }
          touched.add(control.device());
        });
    touched.forEach(this::retarget);
  }

  private Map<String, Driven> controlsOf(String device) {
    return devices.computeIfAbsent(device, name -> new TreeMap<>());
  }

  private Driven begin(Control control) {
    remember(control, true);
    return new Driven(control);
  }

  private void remember(Control control, boolean isDriven) {
    if (!setup.observes()) {
      setup.remember().accept(control, isDriven);
    }
  }

  private List<Driven> drivenOf(String device) {
    return List.copyOf(devices.getOrDefault(device, Map.of()).values());
  }

  /** Works out the targets of a device, and sends those that have changed. */
  private void retarget(String device) {
    Map<String, Constant> targets = new HashMap<>();
    for (Driven driven : drivenOf(device)) {
      targetOf(driven).ifPresent(value -> targets.put(driven.control.property(), value));
    }
    for (Driven driven : drivenOf(device)) {
      Constant target =
          actuators.applies(driven.control, targets)
              ? targets.get(driven.control.property())
              : null;
      if (!Objects.equals(target, driven.target)) {
        // While an earlier command is under way, the last report may be about to be outdated.
        boolean isReportCurrent = !driven.isPending;
        if (driven.isPending && driven.pause != null && driven.target != null) {
          overtake(driven, driven.target);
        }
        driven.target = target;
        restart(driven);
        command(driven);
        if (isReportCurrent && isConfirmed(driven)) {
          settle(driven);
        }
      }
    }
    releaseIfDone(device);
  }

  private static void overtake(Driven driven, Constant earlier) {
    if (driven.overtaken.size() == MAX_OVERTAKEN) {
      driven.overtaken.remove(0);
    }
    driven.overtaken.add(earlier);
  }

  /** While apps disagree, the target stays as it was. */
  private Optional<Constant> targetOf(Driven driven) {
    return switch (driven.wanted.size()) {
      case 0 -> actuators.defaultOf(driven.control);
      case 1 -> Optional.of(driven.wanted.first());
      default -> Optional.ofNullable(driven.target);
    };
  }

  private static void restart(Driven driven) {
    driven.isPending = driven.target != null;
    driven.sent = 0;
    driven.pause = null;
  }

  private void command(Driven driven) {
    Constant target = driven.target;
    Control control = driven.control;
    if (target == null || isStopped || obstacle(driven).isPresent()) {
      return;
    }
    if (setup.observes()) {
      log("would set " + name(control) + " to " + target);
      driven.isPending = false;
      return;
    }
    actuators.send(control, target);
    setup.commands().sent(control, target);
    if (!actuators.reports(control)) {
      driven.isPending = false;
      return;
    }
    Object pause = new Object();
    driven.pause = pause;
    setup.later().accept(backOff(driven.sent++), () -> endPause(driven, pause));
  }

  /** Says why the target cannot be sent. */
  private Optional<String> obstacle(Driven driven) {
    Constant target = driven.target;
    return actuators
        .obstacle(driven.control)
        .or(
            () ->
                target == null || actuators.admits(driven.control, target)
                    ? Optional.empty()
                    : Optional.of("that is not among its values"));
  }

  private static Duration backOff(int earlierCommands) {
    Duration wait = FIRST_WAIT.multipliedBy(1L << Math.min(earlierCommands, 20));
    return wait.compareTo(LONGEST_WAIT) < 0 ? wait : LONGEST_WAIT;
  }

  private synchronized void endPause(Driven driven, Object pause) {
    if (!pause.equals(driven.pause)) {
      return;
    }
    driven.pause = null;
    driven.overtaken.clear();
    if (driven.isPending && isConfirmed(driven)) {
      settle(driven);
      releaseIfDone(driven.control.device());
    } else if (driven.isPending) {
      if (driven.sent == PATIENCE) {
        log("warning: " + disobedience(driven));
      }
      command(driven);
    }
  }

  private Optional<Constant> reportOf(Control control) {
    return Optional.ofNullable(
        reports.getOrDefault(control.device(), Map.of()).get(control.property()));
  }

  private boolean isConfirmed(Driven driven) {
    Constant target = driven.target;
    return target != null
        && actuators.obstacle(driven.control).isEmpty()
        && reportOf(driven.control)
            .filter(reported -> actuators.agrees(driven.control, target, reported))
            .isPresent();
  }

  private void settle(Driven driven) {
    if (driven.sent > PATIENCE) {
      log(name(driven.control) + " is now " + driven.target + ", as it should be");
      driven.pause = null;
    }
    driven.isPending = false;
    driven.sent = 0;
    driven.overtaken.clear();
  }

  private void releaseIfDone(String device) {
    List<Driven> controls = drivenOf(device);
    if (controls.stream().allMatch(driven -> driven.wanted.isEmpty() && !driven.isPending)) {
      devices.remove(device);
      controls.forEach(driven -> remember(driven.control, false));
    }
  }

  /**
   * Takes what a device says of a control. An empty value is unknown.
   *
   * @return the value of the command that this answers, if it answers one
   */
  public synchronized Optional<Constant> reported(Control control, Optional<Constant> value) {
    reports
        .computeIfAbsent(control.device(), name -> new HashMap<>())
        .compute(control.property(), (property, old) -> value.orElse(null));
    Driven driven = devices.getOrDefault(control.device(), Map.of()).get(control.property());
    if (driven == null || driven.target == null || value.isEmpty()) {
      return Optional.empty();
    }
    Optional<Constant> earlier =
        driven.pause == null ? Optional.empty() : answerOvertaken(driven, value.get());
    if (earlier.isPresent()) {
      return earlier;
    }
    if (!isConfirmed(driven)) {
      enforce(driven);
      return Optional.empty();
    }
    Optional<Constant> answered = Optional.ofNullable(driven.sent > 0 ? driven.target : null);
    settle(driven);
    releaseIfDone(control.device());
    return answered;
  }

  /**
   * Returns the earlier command that a report answers, and ticks that off. After on, off and on,
   * the first report of on does not show that the last command has arrived.
   */
  private Optional<Constant> answerOvertaken(Driven driven, Constant reported) {
    for (int i = 0; i < driven.overtaken.size(); i++) {
      Constant earlier = driven.overtaken.get(i);
      if (actuators.agrees(driven.control, earlier, reported)) {
        driven.overtaken.subList(0, i + 1).clear();
        return Optional.of(earlier);
      }
    }
    return Optional.empty();
  }

  /** The pause after a command is kept, so that a fight with another automation stays slow. */
  private void enforce(Driven driven) {
    if (!driven.isPending && !driven.wanted.isEmpty() && actuators.isEnforced(driven.control)) {
      driven.isPending = true;
      if (driven.pause == null) {
        command(driven);
      }
    }
  }

  /** Says that a device or its link has gone, so that what it last reported no longer counts. */
  public synchronized void lost(String device) {
    reports.remove(device);
    for (Driven driven : drivenOf(device)) {
      driven.sent = 0;
      driven.pause = null;
      driven.overtaken.clear();
    }
  }

  /** Does as {@link #lost} for every device. */
  public synchronized void lostAll() {
    reports.clear();
    devices.keySet().forEach(this::lost);
  }

  /** Sends a device each target that it has not reported since it was {@linkplain #lost lost}. */
  public synchronized void returned(String device) {
    for (Driven driven : drivenOf(device)) {
      restart(driven);
      if (isConfirmed(driven)) {
        settle(driven);
      } else {
        command(driven);
      }
    }
    releaseIfDone(device);
  }

  /** Does as {@link #returned} for every device. */
  public synchronized void returnedAll() {
    List.copyOf(devices.keySet()).forEach(this::returned);
  }

  /** Says that defaults have changed, or which devices are enforced. */
  public synchronized void reconsider() {
    for (String device : List.copyOf(devices.keySet())) {
      retarget(device);
      drivenOf(device).stream()
          .filter(driven -> driven.target != null && reportOf(driven.control).isPresent())
          .filter(driven -> !isConfirmed(driven))
          .forEach(this::enforce);
    }
  }

  public CommandLog commands() {
    return setup.commands();
  }

  /** Sends nothing from now on. */
  public synchronized void stop() {
    isStopped = true;
  }

  /** Returns each control that is not as it should be, and is not about to be. */
  public synchronized List<DeviceProblem> amiss() {
    return devices.values().stream()
        .flatMap(controls -> controls.values().stream())
        .flatMap(driven -> problemOf(driven).stream())
        .toList();
  }

  /** Returns a line for each of the first few controls that are {@link #amiss}. */
  public List<String> problems() {
    List<String> lines = amiss().stream().map(DeviceProblem::text).toList();
    List<String> shown = new ArrayList<>(lines.stream().limit(MAX_PROBLEMS_SHOWN).toList());
    if (lines.size() > shown.size()) {
      shown.add("and " + Prose.count(lines.size() - shown.size(), "more such problem"));
    }
    return shown.stream().map(line -> Escapes.visible(line) + "\n").toList();
  }

  private Optional<DeviceProblem> problemOf(Driven driven) {
    if (driven.wanted.size() > 1) {
      String text =
          "apps want "
              + name(driven.control)
              + " to be "
              + Prose.abridged(driven.wanted.stream().map(Constant::toString).toList(), 5, "and")
              + " at once, so it is left as it was";
      return Optional.of(problem(driven, DeviceProblem.Kind.DISPUTED, text));
    }
    if (!driven.isPending || actuators.isDrivenElsewhere(driven.control)) {
      return Optional.empty();
    }
    Optional<String> obstacle = obstacle(driven);
    if (obstacle.isPresent()) {
      String text =
          name(driven.control) + " cannot be set to " + driven.target + ", as " + obstacle.get();
      return Optional.of(problem(driven, DeviceProblem.Kind.BLOCKED, text));
    }
    return driven.sent > PATIENCE
        ? Optional.of(problem(driven, DeviceProblem.Kind.DISOBEYS, disobedience(driven)))
        : Optional.empty();
  }

  private DeviceProblem problem(Driven driven, DeviceProblem.Kind kind, String text) {
    return new DeviceProblem(
        driven.control.device(),
        kind,
        driven.control.property(),
        driven.target == null ? null : driven.target.unquoted(),
        reportOf(driven.control).map(Constant::unquoted).orElse(null),
        text);
  }

  private String disobedience(Driven driven) {
    return driven.control.device()
        + " does not obey: after "
        + Prose.count(driven.sent, "command")
        + " to set "
        + driven.control.property()
        + " to "
        + driven.target
        + ", it reports "
        + reportOf(driven.control).map(Constant::toString).orElse("nothing");
  }

  private static String name(Control control) {
    return control.property() + " of " + control.device();
  }

  private void log(String line) {
    setup.console().accept(Escapes.visible(line) + "\n");
  }
}
