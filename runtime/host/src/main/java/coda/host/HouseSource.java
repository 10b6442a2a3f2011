package coda.host;

import coda.context.syntax.Predicate;
import coda.host.drive.DriverSetup;
import coda.host.house.HouseBridge;
import coda.host.house.HouseFile;
import coda.host.house.HouseLink;
import coda.host.service.DeviceLink;
import coda.host.service.HostService;
import coda.host.store.Store;
import coda.vm.Host;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;

/** Connects a host to systems of home automation, whose devices make up one house. */
final class HouseSource implements DeviceSource {
  /** Makes the link to a system, for a service that has yet to start. */
  interface LinkFactory {
    HouseLink create(HostService service, Store store);
  }

  private final List<LinkFactory> systems;
  private final Consumer<String> console;

  HouseSource(List<LinkFactory> systems, Consumer<String> console) {
    this.systems = systems;
    this.console = console;
  }

  @Override
  public Set<Predicate> declare(Host.Builder host) {
    host.source(HouseFile.rules());
    return Set.of();
  }

  @Override
  public Feed attach(HostService service, Store store) {
    List<HouseLink> links = systems.stream().map(system -> system.create(service, store)).toList();
    HouseBridge bridge =
        new HouseBridge(service, store, links, DriverSetup.of("house", service, store, console));
    return new Feed() {
      @Override
      public void start() {
        bridge.start();
      }

      @Override
      public void stop() throws InterruptedException, ExecutionException {
        bridge.stop();
      }

      @Override
      public List<DeviceLink> links() {
        return bridge.links();
      }
    };
  }
}
