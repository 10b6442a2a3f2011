package coda.host.fleet;

import coda.context.DiagnosticException;
import coda.host.service.HostService;
import coda.vm.json.ResultJson;

/**
 * The topics of one fleet, all retained. A broker may drop what is past a thousand messages for one
 * subscription, so hosts are spread over shards, which are read one at a time.
 *
 * <pre>
 * coda/fleets/FLEET/orders/APP
 * coda/fleets/FLEET/hosts/SHARD/ID/profile | presence | report
 * </pre>
 */
public record FleetTopics(String fleet) {
  static final int SHARDS = 256;

  /** What a host publishes. */
  public enum Kind {
    PROFILE,
    PRESENCE,
    REPORT
  }

  /** Throws {@link DiagnosticException} unless the name fits in a topic. */
  public FleetTopics {
    HostService.checkName(fleet);
  }

  private String root() {
    return "coda/fleets/" + fleet + "/";
  }

  String order(String app) {
    return root() + "orders/" + app;
  }

  public String of(String id, Kind kind) {
    return root()
        + "hosts/"
        + Math.floorMod(id.hashCode(), SHARDS)
        + "/"
        + id
        + "/"
        + ResultJson.word(kind);
  }

  String all(int shard, Kind kind) {
    return root() + "hosts/" + shard + "/+/" + ResultJson.word(kind);
  }

  static String hostOf(String topic) {
    String[] levels = topic.split("/", -1);
    return levels[levels.length - 2];
  }

  /** Returns a topic on which one client can hear itself. */
  String echo(String client) {
    return root() + "echo/" + client;
  }
}
