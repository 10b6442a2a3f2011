package coda.host.service;

import coda.support.Escapes;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with a device at present.
 *
 * @param device its name. For a device of a mapping, it is an output's key or an availability
 *     topic.
 * @param property what is to be set, unless the device is only offline
 * @param wanted the value that it is to have
 * @param reported the value that it last reported
 * @param text all of this in a line
 */
public record DeviceProblem(
    String device,
    Kind kind,
    @Nullable String property,
    @Nullable String wanted,
    @Nullable String reported,
    String text) {
  /** The ways in which a device can be amiss. */
  public enum Kind {
    OFFLINE,
    /** It has let several commands pass. */
    DISOBEYS,
    /** The command cannot be sent. */
    BLOCKED,
    /** Apps want different values of it. */
    DISPUTED
  }

  public static DeviceProblem offline(String device) {
    return new DeviceProblem(device, Kind.OFFLINE, null, null, null, device + " is offline");
  }

  public Json.Fields json() {
    return Json.string("device", device)
        .and(Json.string("problem", ResultJson.word(kind)))
        .and(Json.string("property", property))
        .and(Json.string("wanted", wanted))
        .and(Json.string("reported", reported))
        .and(Json.string("text", Escapes.visible(text)));
  }
}
