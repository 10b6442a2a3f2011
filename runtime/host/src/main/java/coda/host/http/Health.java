package coda.host.http;

import coda.host.service.DeviceLink;
import coda.host.service.HostService;
import coda.host.service.LinkStatus;
import coda.support.Escapes;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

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
              return Reply.json(
                  Json.objects(
                          "links",
                          links.stream()
                              .map(DeviceLink::status)
                              .map(
                                  link ->
                                      brief(link)
                                          .and(Json.string("address", link.address()))
                                          .and(Json.string("reason", link.reason())))
                              .toList())
                      .and(Json.number("unpublished_events", service.outbox.waiting()))
                      .and(
                          Json.objects(
                              "warnings",
                              warnings.stream().map(text -> Json.string("text", text)).toList())));
            });
  }
}
