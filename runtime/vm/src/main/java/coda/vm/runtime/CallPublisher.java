package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.snapshot.SnapshotWriter;
import coda.lang.core.CallableFunction;
import coda.vm.exec.CallEntry;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gives calls their snapshots, by read-copy-update. At each rest it takes a snapshot for each
 * prepared function, and puts those of an app in its {@link CallGate} with one store. Calls that
 * are under way keep the snapshot that they began on.
 */
final class CallPublisher {
  /** A prepared function of a started app, with what follows the facts that it reads. */
  private record Followed(CallableFunction function, CallEntry entry, SnapshotWriter writer) {}

  private final AppRegistry apps;

  /** The apps whose gates were set at the last rest, with their functions by name. */
  private final Map<AppInstance, Map<String, Followed>> served = new LinkedHashMap<>();

  CallPublisher(AppRegistry apps) {
    this.apps = apps;
  }

  /** Sets each gate. The host must be at rest. */
  void publish() {
    if (served.isEmpty() && apps.withCalls().isEmpty()) {
      return;
    }
    for (AppInstance app : apps.withCalls()) {
      Map<String, Followed> functions = served.computeIfAbsent(app, added -> new HashMap<>());
      if (app.isRunning()) {
        admit(app, functions);
      }
    }
    refuseUnproved();
    List.copyOf(served.keySet()).stream().filter(app -> !apps.contains(app)).forEach(this::drop);
  }

  /**
   * Shuts the gates of apps that cannot run. It needs no rest. An app that only waits for a verdict
   * keeps the last snapshot for which it was proved.
   */
  void refuseUnproved() {
    for (AppInstance app : apps.withCalls()) {
      if (app.isRefused()) {
        Verdict verdict = app.verification().verdict();
        app.calls().refuse(() -> new NotViableException(verdict));
      } else if (!app.isAlive()) {
        refuse(app, "has failed");
      } else if (app.state() == AppState.LOADED) {
        refuse(app, "has not started");
      }
    }
  }

  private static void refuse(AppInstance app, String state) {
    app.calls()
        .refuse(() -> new IllegalStateException("the app " + state + ", so it cannot be called"));
  }

  private void admit(AppInstance app, Map<String, Followed> functions) {
    app.natives.prepareForCalls();
    Map<String, ReadyCall> ready = new HashMap<>();
    for (String name : app.definition().callNames()) {
      Followed each = functions.computeIfAbsent(name, added -> follow(app, name));
      ready.put(
          name, new ReadyCall(each.function, each.entry, each.writer.snapshot(), app.natives));
    }
    app.calls().admit(app.definition(), ready);
  }

  private static Followed follow(AppInstance app, String name) {
    CallableFunction function = app.definition().compiled().functions().get(name);
    CallEntry entry = app.code().lowerCall(function, app.definition().context().given());
    return new Followed(function, entry, new SnapshotWriter(entry.plan(), app.database()));
  }

  /** Forgets an app that has gone. If it has a successor with calls, that has set the gate. */
  private void drop(AppInstance gone) {
    requireNonNull(served.remove(gone)).values().forEach(each -> each.writer.close());
    Optional<AppInstance> successor =
        apps.all().stream().filter(app -> app.calls() == gone.calls()).findFirst();
    if (successor.isEmpty()) {
      refuse(gone, "is closed");
    } else if (!served.containsKey(successor.get())) {
      gone.calls().admit(successor.get().definition(), Map.of());
    }
  }
}
