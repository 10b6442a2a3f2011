package coda.host.drive;

import coda.host.service.DeviceReport;
import coda.host.service.HostService;
import coda.host.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * What a {@link DeviceDriver} needs of its host.
 *
 * @param driven the controls that were being driven when the host last ran
 * @param remember stores that a control is being driven (true), or is no longer
 * @param later runs a task after a delay
 * @param observes whether commands are only logged
 */
public record DriverSetup(
    Set<Control> driven,
    BiConsumer<Control, Boolean> remember,
    BiConsumer<Duration, Runnable> later,
    boolean observes,
    CommandLog commands,
    Consumer<String> console) {

  /**
   * Returns the setup for a service that has yet to start, on the real clock.
   *
   * @param owner a word that keeps the memory of this driver apart from that of others
   */
  public static DriverSetup of(
      String owner, HostService service, Store store, Consumer<String> console) {
    String prefix = "driven:" + owner + ":";
    return new DriverSetup(
        store.settings(prefix).values().stream()
            .map(DriverSetup::decode)
            .collect(Collectors.toSet()),
        (control, isDriven) -> {
          String text = encode(control);
          Optional<String> value = isDriven ? Optional.of(text) : Optional.empty();
          var unused =
              service.report(
                  new DeviceReport(List.of(), List.of(), Map.of(prefix + text, value)), false);
        },
        (delay, task) ->
            CompletableFuture.delayedExecutor(
                    delay.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
                .execute(task),
        service.isObserving(),
        new CommandLog(service.history),
        console);
  }

  /** Either name may hold any character, so the length of the first comes before them. */
  private static String encode(Control control) {
    return control.device().length() + ":" + control.device() + control.property();
  }

  private static Control decode(String text) {
    int start = text.indexOf(':') + 1;
    int end = start + Integer.parseInt(text.substring(0, start - 1));
    return new Control(text.substring(start, end), text.substring(end));
  }
}
