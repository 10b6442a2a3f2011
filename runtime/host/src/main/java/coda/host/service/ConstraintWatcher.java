package coda.host.service;

import coda.context.Diagnostic;
import coda.context.host.HostContext;
import coda.host.store.Store;
import coda.support.Escapes;
import java.util.List;
import java.util.function.Consumer;

/**
 * Logs when a device's report breaks a constraint of the host, and when that holds again. It also
 * stores whether one is broken, so that a restart accepts the stored facts that break it.
 */
final class ConstraintWatcher {
  private static final String SETTING = "broken-constraint";

  private final HostContext context;
  private final Store store;
  private final Consumer<String> console;
  private List<Diagnostic> broken = List.of();

  ConstraintWatcher(HostContext context, Store store, Consumer<String> console) {
    this.context = context;
    this.store = store;
    this.console = console;
  }

  /** Tells whether a constraint was broken when the facts were stored. */
  boolean wasStoredBroken() {
    return store.setting(SETTING).isPresent();
  }

  void clearStored() {
    store.set(SETTING, null);
  }

  /** Logs and stores what has changed since this was last called. */
  void update() {
    List<Diagnostic> now = context.constraints().broken();
    if (now.equals(broken)) {
      return;
    }
    for (Diagnostic warning : now) {
      if (!broken.contains(warning)) {
        console.accept(warning.render());
      }
    }
    for (Diagnostic warning : broken) {
      if (!now.contains(warning)) {
        console.accept(Escapes.visible(warning.span() + ": this constraint holds again") + "\n");
      }
    }
    broken = now;
    store.set(SETTING, now.isEmpty() ? null : "");
  }
}
