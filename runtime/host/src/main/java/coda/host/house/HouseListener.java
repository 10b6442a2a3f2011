package coda.host.house;

import coda.context.syntax.Constant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * What a {@link HouseLink} tells of its system. Calls take effect in their order, and none blocks.
 * A future completes when the effects are stored, so that a link can acknowledge a message and
 * bound how many are under way. Only what waits long for a list to be verified completes sooner.
 * What is said of a device or a property that is not listed is ignored.
 */
public interface HouseListener {
  /** Takes the whole list of devices, at each connection and whenever it changes. */
  CompletableFuture<?> devices(List<DeviceDescription> all);

  /**
   * Takes readings, by the names of their properties. An empty one is unknown, and those that are
   * left out stay as they are. The listener checks them against their ranges.
   */
  CompletableFuture<?> report(String device, Map<String, Optional<Constant>> readings);

  /**
   * Says whether a device can be reached. Until this or a report says, it is as it was stored.
   * While it cannot, all its readings are unknown and its reports are ignored.
   */
  CompletableFuture<?> availability(String device, boolean online);

  CompletableFuture<?> pressed(String device, String button);

  /** Says that commands can be sent. Call it once the present states are reported or asked for. */
  void linkUp();

  /** Says that the system cannot be reached. */
  void linkDown();
}
