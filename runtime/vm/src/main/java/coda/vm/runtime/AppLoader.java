package coda.vm.runtime;

import coda.context.syntax.Fact;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Puts apps on a host, takes them off, and swaps one for another. The caller holds the lock. */
final class AppLoader {
  private final HostRuntime host;
  private long appsLoaded;

  AppLoader(HostRuntime host) {
    this.host = host;
  }

  /** Loads an app that has its verdict, in the place of any that it succeeds. */
  AppInstance register(AppSnapshot snapshot, boolean verified, VerificationStatus status) {
    Optional<AppInstance> replaced = snapshot.origin().filter(host.apps()::contains);
    AppInstance app = instantiate(snapshot, verified, status);
    install(app, snapshot);
    replaced.ifPresent(this::reconsiderRivalsOf);
    host.turns().comeToRest();
    return app;
  }

  /** Links an app with the host, which does not know of it yet. */
  AppInstance instantiate(AppSnapshot snapshot, boolean verified, VerificationStatus status) {
    OutputTypes.check(List.of(snapshot), host.apps(), host.context());
    if (snapshot.definition().importsClock()) {
      host.context().clock().provide();
    }
    Optional<AppInstance> replaced = snapshot.origin().filter(host.apps()::contains);
    long sequence = replaced.isPresent() ? replaced.get().sequence : appsLoaded++;
    return new AppInstance(host, sequence, snapshot, verified, status);
  }

  /** Adds an app to the turns. It takes over the outputs of any that it succeeds. */
  void install(AppInstance app, AppSnapshot snapshot) {
    Optional<AppInstance> replaced = snapshot.origin().filter(host.apps()::contains);
    Set<Fact> held = replaced.map(AppInstance::published).orElse(snapshot.published());
    replaced.ifPresent(this::remove);
    host.apps().add(app);
    app.noteSuspects();
    if (!app.isRefused()) {
      held.stream()
          .filter(host.context()::isOutput)
          .forEach(output -> host.publications().set(app, output, true));
    }
  }

  /** Takes an app out of the turns, and withdraws its outputs. */
  void retire(AppInstance app) {
    if (host.apps().contains(app)) {
      remove(app);
      reconsiderRivalsOf(app);
    }
  }

  private void remove(AppInstance app) {
    host.apps().remove(app);
    host.turns().forget(app);
    host.publications().withdraw(app);
  }

  /** An app that was suspended for a conflict may resume once the other has gone. */
  void reconsiderRivalsOf(AppInstance gone) {
    Set<AppInstance> rivals = AppRegistry.inTurn();
    gone.footprint.observes().forEach(output -> rivals.addAll(host.apps().publishing(output)));
    gone.footprint.publishes().forEach(output -> rivals.addAll(host.apps().observing(output)));
    rivals.removeIf(app -> !app.isRefused());
    host.reverify(rivals);
  }
}
