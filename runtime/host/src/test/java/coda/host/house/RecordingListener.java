package coda.host.house;

import coda.context.syntax.Constant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Tells each thing that it hears as one line. */
public class RecordingListener implements HouseListener {
  private final Consumer<String> heard;

  public RecordingListener(Consumer<String> heard) {
    this.heard = heard;
  }

  @Override
  public CompletableFuture<?> devices(List<DeviceDescription> all) {
    return hear(all.stream().map(this::describe).toList().toString());
  }

  protected String describe(DeviceDescription device) {
    return device.name() + " " + device.kinds() + " " + device.room();
  }

  @Override
  public CompletableFuture<?> report(String device, Map<String, Optional<Constant>> readings) {
    StringBuilder line = new StringBuilder(device + ":");
    readings.forEach(
        (name, value) -> line.append(" " + name + "=" + value.map(Constant::unquoted).orElse("?")));
    return hear(line.toString());
  }

  @Override
  public CompletableFuture<?> availability(String device, boolean online) {
    return hear(device + (online ? " online" : " offline"));
  }

  @Override
  public CompletableFuture<?> pressed(String device, String button) {
    return hear(device + " pressed " + button);
  }

  @Override
  public void linkUp() {
    heard.accept("up");
  }

  @Override
  public void linkDown() {
    heard.accept("down");
  }

  private CompletableFuture<?> hear(String line) {
    heard.accept(line);
    return CompletableFuture.completedFuture(line);
  }
}
