package coda.host.mqtt;

import coda.context.DiagnosticException;
import coda.host.drive.DriverSetup;
import coda.host.service.DeviceLink;
import coda.host.service.DeviceProblem;
import coda.host.service.DropLog;
import coda.host.service.HostService;
import coda.host.service.LinkStatus;
import coda.host.service.Outbox;
import coda.host.store.EventQueue;
import coda.host.store.Store;
import coda.host.template.UnfitValueException;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Passes the messages of devices to the service as a mapping says, publishes the events that apps
 * emit, and makes devices follow outputs.
 */
public final class MqttBridge implements MqttLink.Subscriber, DeviceLink {
  /** The largest payload that a mapping has a use for. */
  public static final int MAX_PAYLOAD = Payload.MAX_MEGABYTES << 20;

  /** A command that has waited this long is dropped. The driver sends anew after an outage. */
  private static final Duration COMMAND_MAX_AGE = Duration.ofMinutes(1);

  private final HostService service;
  private final Mapping mapping;
  private final MqttLink link;
  private final Availability availability;
  private final DeviceReader reader;
  private final MappedActuators actuators;

  private final MessageProblems problems;
  private final Outbox.Backlog backlog;

  /** Creates the bridge. It reads the store, so the service must not have started yet. */
  public MqttBridge(
      HostService service, Store store, Mapping mapping, MqttLink link, Consumer<String> console) {
    this.service = service;
    this.mapping = mapping;
    this.link = link;
    this.problems = new MessageProblems(service.drops);
    this.actuators =
        new MappedActuators(
            mapping.outputs,
            DriverSetup.of("mapping", service, store, console),
            this::command,
            service.drops);
    this.availability = new Availability(mapping, store);
    this.reader = new DeviceReader(mapping, availability, service.drops, actuators);
    this.backlog = service.outbox.publishTo(this::publish);
    if (!mapping.outputs.isEmpty()) {
      service.ledger.driveWith(actuators::drive);
      service.ledger.setMapped(actuators::maps);
    }
  }

  private void command(Message message) {
    var unused = link.publish(message, Instant.now().plus(COMMAND_MAX_AGE));
  }

  @Override
  public void connected() {
    actuators.connected();
  }

  @Override
  public void disconnected() {
    actuators.disconnected();
  }

  /** Sends no more commands. */
  public void stop() {
    actuators.driver.stop();
  }

  private CompletableFuture<?> publish(EventQueue.Item event) {
    Mapping.Destination destination = mapping.destinationOf(event.event());
    Instant deadline =
        destination.maxAge().map(Instant.ofEpochMilli(event.time())::plus).orElse(Instant.MAX);
    String dropped = event.app() + ": an event " + event.event() + " is dropped, as ";
    Message message;
    try {
      message = destination.message().apply(event.json());
    } catch (UnfitValueException e) {
      service.drops.record(DropLog.Cause.UNDELIVERABLE, dropped + e.getMessage());
      return CompletableFuture.completedFuture(null);
    }
    return link.publish(message, deadline)
        .thenAccept(
            outcome -> {
              if (outcome == MqttLink.Outcome.EXPIRED) {
                service.drops.record(
                    DropLog.Cause.EXPIRED,
                    dropped
                        + "it is older than its max_age of "
                        + Durations.write(destination.maxAge().orElseThrow()));
              } else if (outcome == MqttLink.Outcome.REFUSED) {
                service.drops.record(
                    DropLog.Cause.UNDELIVERABLE,
                    dropped + "the broker hangs up whenever it is sent",
                    Escapes.visible(
                        "  help: it has "
                            + Prose.count(message.payload().length(), "byte")
                            + ", and goes to "
                            + message.topic()
                            + "; check the broker's limit on size, such as max_packet_size, and its access rules"));
              }
            });
  }

  @Override
  public List<String> filters() {
    return mapping.filters();
  }

  @Override
  public boolean mayHaveManyRetained() {
    return true;
  }

  @Override
  public CompletableFuture<?> receive(Received message) {
    List<DiagnosticException> refusals = new ArrayList<>();
    return reader
        .read(message, refusals::add)
        .map(report -> service.report(report, message.needsAcknowledgement()))
        .orElseGet(() -> CompletableFuture.completedFuture(List.of()))
        .thenAccept(
            more -> {
              refusals.addAll(more);
              problems.record(message.topic(), refusals);
            });
  }

  @Override
  public LinkStatus status() {
    return link.status();
  }

  @Override
  public List<String> problems() {
    return Stream.concat(problems.all().stream(), actuators.driver.problems().stream()).toList();
  }

  @Override
  public List<DeviceProblem> devices() {
    return Stream.concat(
            availability.offlineTopics().stream().map(DeviceProblem::offline),
            actuators.driver.amiss().stream())
        .toList();
  }

  @Override
  public long unpublished() {
    return backlog.size();
  }
}
