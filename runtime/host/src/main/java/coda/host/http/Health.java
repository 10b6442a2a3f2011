package coda.host.http;

import coda.host.service.DeviceLink;
import coda.host.service.HostService;
import coda.host.service.LinkStatus;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Says whether the host can store changes, and reach its devices. */
final class Health {
  private final HostService service;
  private final List<DeviceLink> links;

  Health(HostService service, List<DeviceLink> links) {
    this.service = service;
    this.links = links;
  }

  /**
   * Anyone may ask for this, so it holds no address and no reason. A link that is down leaves the
   * status code at 200, since restarting the host would not help.
   */
  Reply summary() {
    Optional<String> storageFailure = service.storageFailure();
    if (storageFailure.isPresent()) {
      throw new Problem(503, storageFailure.get());
    }
    List<LinkStatus> all = links.stream().map(DeviceLink::status).toList();
    Json.Fields status =
        Json.string(
            "status",
            all.stream().allMatch(link -> link.state() == LinkStatus.State.UP) ? "ok" : "degraded");
    return Reply.json(
        all.isEmpty()
            ? status
            : status.and(Json.objects("links", all.stream().map(Health::brief).toList())));
  }

  private static Json.Fields brief(LinkStatus link) {
    return Json.string("name", link.name())
        .and(Json.string("state", ResultJson.word(link.state())));
  }

  private static Json.Fields detailed(DeviceLink link) {
    LinkStatus status = link.status();
    return brief(status)
        .and(Json.string("address", status.address()))
        .and(Json.string("reason", status.reason()))
        .and(Json.number("unpublished_events", link.unpublished()));
  }

  private static Stream<Json.Fields> devices(DeviceLink link) {
    Json.Fields name = Json.string("link", link.status().name());
    return link.devices().stream().map(problem -> problem.json().and(name));
  }

  private Optional<String> strandedEvents() {
    return Optional.of(service.outbox.stranded())
        .filter(count -> count > 0)
        .map(
            count ->
                "no link takes "
                    + Prose.count(count, "event")
                    + " of an earlier run\n  help: start the host with the --mqtt, --webhooks or --home-assistant that it had then\n");
  }

  CompletableFuture<Reply> details() {
    return service
        .brokenConstraints()
        .thenApply(
            broken -> {
              List<String> warnings = new ArrayList<>();
              service
                  .storageFailure()
                  .ifPresent(
                      storageFailure -> warnings.add(Escapes.visible(storageFailure) + "\n"));
              broken.forEach(warning -> warnings.add(warning.render()));
              links.forEach(link -> warnings.addAll(link.problems()));
              strandedEvents().ifPresent(warnings::add);
              return Reply.json(
                  Json.objects("links", links.stream().map(Health::detailed).toList())
                      .and(
                          Json.objects("devices", links.stream().flatMap(Health::devices).toList()))
                      .and(Json.number("unpublished_events", service.outbox.waiting()))
                      .and(
                          Json.objects(
                              "warnings",
                              warnings.stream().map(text -> Json.string("text", text)).toList())));
            });
  }
}
