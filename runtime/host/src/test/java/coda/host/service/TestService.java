package coda.host.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.host.FactChange;
import coda.context.syntax.Fact;
import coda.host.store.DataFolder;
import coda.host.store.Store;
import coda.vm.Host;
import coda.vm.exec.ResourceQuota;
import coda.vm.json.JsonValue;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** An engine on a data folder, in this process. */
public final class TestService implements AutoCloseable {
  public final HostService engine;
  public final Store store;
  private final DataFolder folder;
  private final List<String> console = new CopyOnWriteArrayList<>();

  public TestService(Path data, String hostFile) {
    this(data, Host.builder().source(new Source("host.dl", hostFile)));
  }

  public TestService(Path data, Host.Builder host) {
    this(data, host, false);
  }

  TestService(Path data, Host.Builder host, boolean simulated) {
    this(data, host, simulated, Duration.ofSeconds(20));
  }

  TestService(Path data, Host.Builder host, boolean simulated, Duration activation) {
    folder = DataFolder.open(data, "data");
    store = folder.store();
    ResourceQuota.Limits limits =
        new ResourceQuota.Limits(activation, 1 << 30, 1 << 20, 16 << 20, 1_000_000);
    engine =
        new HostService(
            new HostService.Setup(host, limits, Set.of(), simulated, console::add), store);
  }

  public TestService start() {
    engine.start();
    return this;
  }

  public HostService.Deployment deploy(
      String name, String source, HostService.DeployOption... options) {
    return engine.deploy(name, source.getBytes(UTF_8), false, Set.of(options)).join();
  }

  public List<Diagnostic> change(List<String> retracted, List<String> told) {
    return engine.change(null, FactChange.parse(retracted, told)).join();
  }

  public CompletableFuture<?> report(List<String> retracted, List<String> told) {
    return engine.report(DeviceReport.of(FactChange.parse(retracted, told)), true);
  }

  public int emit(String event, String json) {
    return engine.emit(event, JsonValue.object(new Source("event", json))).join();
  }

  public List<String> facts(String app) {
    return engine.facts(app).join().stated().stream().map(Fact::toString).sorted().toList();
  }

  /** Returns each app's name with its state. */
  public List<String> states() {
    return engine.apps().join().stream().map(app -> app.name() + " " + app.state()).toList();
  }

  public String outputs() {
    return engine.outputs().join().toString();
  }

  public String console() {
    return String.join("", console);
  }

  /** Waits for an assertion to hold. */
  public static void eventually(Runnable assertion) throws InterruptedException {
    for (int tries = 0; tries < 3000; tries++) {
      try {
        assertion.run();
        return;
      } catch (AssertionError notYet) {
        Thread.sleep(20);
      }
    }
    assertion.run();
  }

  @Override
  public void close() throws IOException {
    engine.stop();
    engine.ended().join();
    store.close();
    folder.close();
  }
}
