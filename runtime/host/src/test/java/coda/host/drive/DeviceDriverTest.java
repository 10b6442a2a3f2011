package coda.host.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import coda.context.syntax.Constant;
import coda.host.service.DeviceProblem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class DeviceDriverTest implements Actuators {
  private static final Control LAMP = new Control("lamp", "switched");

  private final List<String> sent = new ArrayList<>();
  private final List<String> log = new ArrayList<>();
  private final Set<Control> stored = new HashSet<>();
  private final NavigableMap<Long, List<Runnable>> timers = new TreeMap<>();
  private long seconds;
  private boolean isOffline;
  private boolean isEnforced;
  private DeviceDriver driver = start(false);

  private DeviceDriver start(boolean observes) {
    timers.clear();
    return new DeviceDriver(
        new DriverSetup(
            Set.copyOf(stored), this::remember, this::later, observes, CommandLog.NONE, log::add),
        this);
  }

  private void remember(Control control, boolean isDriven) {
    var unused = isDriven ? stored.add(control) : stored.remove(control);
  }

  private void later(Duration delay, Runnable task) {
    timers.computeIfAbsent(seconds + delay.toSeconds(), time -> new ArrayList<>()).add(task);
  }

  private void advanceTo(long time) {
    while (!timers.isEmpty() && timers.firstKey() <= time) {
      seconds = timers.firstKey();
      timers.pollFirstEntry().getValue().forEach(Runnable::run);
    }
    seconds = time;
  }

  private static Wish wish(String value) {
    return new Wish(LAMP, Constant.of(value));
  }

  private void report(String value) {
    driver.reported(LAMP, Optional.of(Constant.of(value)));
  }

  @Override
  public void send(Control control, Constant value) {
    sent.add(value + "@" + seconds);
  }

  @Override
  public Optional<String> obstacle(Control control) {
    return isOffline ? Optional.of("it is offline") : Optional.empty();
  }

  @Override
  public boolean reports(Control control) {
    return true;
  }

  @Override
  public Optional<Constant> defaultOf(Control control) {
    return Optional.of(Constant.of("off"));
  }

  @Override
  public boolean isEnforced(Control control) {
    return isEnforced;
  }

  @Test
  void aCommandIsRepeatedUntilItIsReportedAndAChangeByHandThenStays() {
    report("off");
    driver.want(Map.of(wish("on"), true));
    advanceTo(20);
    assertThat(driver.problems())
        .containsExactly(
            "lamp does not obey: after 4 commands to set switched to on, it reports off\n");
    assertThat(driver.amiss())
        .extracting(
            DeviceProblem::device,
            DeviceProblem::kind,
            DeviceProblem::wanted,
            DeviceProblem::reported)
        .containsExactly(tuple("lamp", DeviceProblem.Kind.DISOBEYS, "on", "off"));
    report("on");
    report("off");
    advanceTo(1000);
    assertThat(sent).containsExactly("on@0", "on@2", "on@6", "on@14");
    assertThat(driver.problems()).isEmpty();
  }

  @Test
  void anEnforcedDeviceIsPutBackButNotInARush() {
    isEnforced = true;
    driver.want(Map.of(wish("on"), true));
    report("on");
    advanceTo(10);
    report("off");
    report("on");
    report("off");
    advanceTo(12);
    assertThat(sent).containsExactly("on@0", "on@10", "on@12");
  }

  @Test
  void aLateReportOfAnEarlierCommandIsNoChangeByHand() {
    report("off");
    driver.want(Map.of(wish("on"), true));
    driver.want(Map.of(wish("on"), false, wish("off"), true));
    report("on");
    advanceTo(2);
    assertThat(sent).containsExactly("on@0", "off@0", "off@2");
  }

  @Test
  void aReportOfAnEarlierCommandDoesNotConfirmTheLast() {
    driver.want(Map.of(wish("on"), true));
    driver.want(Map.of(wish("on"), false));
    driver.want(Map.of(wish("on"), true));
    report("on");
    report("off");
    advanceTo(2);
    assertThat(sent).containsExactly("on@0", "off@0", "on@0", "on@2");
  }

  @Test
  void aDeviceThatReturnsGetsItsCommandAgain() {
    driver.want(Map.of(wish("on"), true));
    report("on");
    isOffline = true;
    driver.lost("lamp");
    advanceTo(100);
    isOffline = false;
    driver.returned("lamp");
    assertThat(sent).containsExactly("on@0", "on@100");
  }

  @Test
  void onlyADeviceThatWasDrivenGetsItsDefaultAfterARestart() {
    driver.want(Map.of(wish("on"), true));
    driver = start(false);
    driver.want(Map.of());
    report("off");
    driver = start(false);
    driver.want(Map.of());
    report("on");
    driver.returnedAll();
    assertThat(sent).containsExactly("on@0", "off@0");
  }

  @Test
  void twoWishesLeaveADeviceAsItWas() {
    driver.want(Map.of(wish("on"), true, wish("off"), true));
    assertThat(sent).isEmpty();
    assertThat(driver.problems())
        .containsExactly(
            "apps want switched of lamp to be off and on at once, so it is left as it was\n");
  }

  @Test
  void anObserverOnlyLogs() {
    driver = start(true);
    driver.want(Map.of(wish("on"), true));
    advanceTo(100);
    assertThat(log).containsExactly("would set switched of lamp to on\n");
    assertThat(sent).isEmpty();
    assertThat(stored).isEmpty();
  }
}
