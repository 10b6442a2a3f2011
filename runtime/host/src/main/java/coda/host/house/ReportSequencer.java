package coda.host.house;

import coda.context.DiagnosticException;
import coda.host.service.DeviceReport;
import coda.host.service.DropLog;
import coda.host.service.HostService;
import coda.support.ExceptionMessages;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes lists of devices and reports to the service, so that no report overtakes the list that
 * describes its device. A list waits while the apps are verified for it, and the reports of the
 * devices that it brings or changes wait behind it. All other reports pass. Any thread may call
 * this.
 */
final class ReportSequencer {
  /**
   * A broker takes acknowledgements in order, and soon stops sending when one is missing. So what
   * waits behind a list for this long is acknowledged before it is stored.
   */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** Past this many, what waits is not acknowledged, so that the links stop reading. */
  private static final int MAX_UNSTORED = 10_000;

  private static final DeviceReport NOTHING = new DeviceReport(List.of(), List.of(), Map.of());

  private record Waiting(
      DeviceReport report,
      String subject,
      boolean isList,
      List<String> devices,
      CompletableFuture<Object> acknowledged) {}

  private final HostService service;
  private final BiConsumer<Duration, Runnable> later;

  /** The first is the list that is with the service. */
  private final Deque<Waiting> queue = new ArrayDeque<>();

  /** How often each device is in the queue. */
  private final Map<String, Integer> held = new HashMap<>();

  private boolean isOverdue;

  ReportSequencer(HostService service, BiConsumer<Duration, Runnable> later) {
    this.service = service;
    this.later = later;
  }

  /** Takes a list, with the devices whose reports need it. */
  synchronized CompletableFuture<?> list(DeviceReport report, List<String> devices) {
    Waiting list =
        new Waiting(report, "the list of devices", true, devices, new CompletableFuture<>());
    enqueue(list);
    if (queue.size() == 1) {
      describe(list);
    }
    return list.acknowledged;
  }

  synchronized CompletableFuture<?> report(String device, DeviceReport report, String subject) {
    if (!held.containsKey(device)) {
      return submit(report, subject);
    }
    Waiting waiting =
        new Waiting(report, subject, false, List.of(device), new CompletableFuture<>());
    enqueue(waiting);
    return waiting.acknowledged;
  }

  private void enqueue(Waiting waiting) {
    queue.add(waiting);
    waiting.devices.forEach(device -> held.merge(device, 1, Integer::sum));
    if (isOverdue && queue.size() <= MAX_UNSTORED) {
      waiting.acknowledged.complete(waiting);
    }
  }

  private void describe(Waiting list) {
    later.accept(PATIENCE, () -> losePatience(list));
    var unused =
        service
            .describe(list.report)
            .thenAccept(refusals -> log(refusals, list.subject))
            .whenComplete((applied, error) -> release(error));
  }

  private void losePatience(Waiting list) {
    List<Waiting> overdue;
    synchronized (this) {
      if (!list.equals(queue.peek())) {
        return;
      }
      isOverdue = true;
      overdue = queue.stream().limit(MAX_UNSTORED).toList();
    }
    overdue.forEach(waiting -> waiting.acknowledged.complete(waiting));
  }

  /** Follows the first list, and passes on all that waits up to the next one. */
  private synchronized void release(@Nullable Throwable error) {
    // An empty report is answered once all before it is stored.
    dequeue(error == null ? service.report(NOTHING, true) : CompletableFuture.failedFuture(error));
    while (!queue.isEmpty() && !queue.element().isList) {
      dequeue(submit(queue.element().report, queue.element().subject));
    }
    if (queue.isEmpty()) {
      isOverdue = false;
    } else {
      describe(queue.element());
    }
  }

  private void dequeue(CompletableFuture<?> stored) {
    Waiting first = queue.remove();
    first.devices.forEach(
        device -> held.computeIfPresent(device, (key, n) -> n == 1 ? null : n - 1));
    var unused =
        stored.whenComplete(
            (result, error) -> {
              if (error == null) {
                first.acknowledged.complete(first);
              } else {
                first.acknowledged.completeExceptionally(error);
              }
            });
  }

  private CompletableFuture<?> submit(DeviceReport report, String subject) {
    return service.report(report, true).thenAccept(refusals -> log(refusals, subject));
  }

  private void log(List<DiagnosticException> refusals, String subject) {
    for (DiagnosticException refusal : refusals) {
      service.drops.record(
          DropLog.Cause.BAD_MESSAGE,
          subject + " is passed over",
          ExceptionMessages.describe(refusal));
    }
  }
}
