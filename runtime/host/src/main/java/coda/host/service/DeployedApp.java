package coda.host.service;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.syntax.Fact;
import coda.host.store.Overlay;
import coda.host.store.Store;
import coda.support.Escapes;
import coda.support.text.InternalErrors;
import coda.vm.bundle.Bundle;
import coda.vm.exec.ResourceQuota;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppState;
import coda.vm.runtime.VerificationStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** One deployed app, whether or not it can run. */
final class DeployedApp {
  final String name;
  final AppLog log;
  final byte[] bundle;
  final String digest;
  final String deployedAt;
  final TimeDebt debt;

  /** Both are null once the app has failed, or is switched off. */
  @Nullable AppInstance app;

  @Nullable Overlay overlay;

  /** How many verifications of it are under way on other threads. */
  int verifications;

  /** Whether it is paused, so that a replacement can be verified from facts that keep still. */
  boolean paused;

  /** The last status, and the end of the log, that have been announced. */
  @Nullable AppStatus announced;

  long logAnnounced;

  /** The change that has suspended it, in words. */
  @Nullable String suspendedBy;

  /** The events that were dropped before they reached the app. */
  long droppedEvents;

  /** The facts that its source states, once that has been compiled. */
  List<Fact> defaults = List.of();

  /** The functions that are prepared for calls. */
  List<String> calls = List.of();

  private final ToIntFunction<DeployedApp> waitingEvents;

  /** The error after which its proof cannot be trusted: a promise that it has broken, or a bug. */
  private @Nullable Diagnostic fatal;

  private String failure = "";
  private String failureText = "";
  private @Nullable Diagnostic overrun;
  private long errors;
  private boolean isSwitchedOff;

  DeployedApp(
      String name,
      Store.Release release,
      AppLog log,
      Duration activation,
      ToIntFunction<DeployedApp> waitingEvents) {
    this.waitingEvents = waitingEvents;
    this.name = name;
    this.log = log;
    this.logAnnounced = log.end();
    this.bundle = release.bundle();
    this.digest = Bundle.fingerprint(release.bundle());
    this.deployedAt = release.deployed();
    this.debt = new TimeDebt(activation);
  }

  void recordError(Diagnostic error) {
    errors++;
    log.report(error.render());
    if (ResourceQuota.OVERRUNS.contains(error.code())) {
      overrun = error;
      debt.chargeOverrun();
    } else if (error.code().equals(InternalErrors.CODE)) {
      fatal = error;
    }
  }

  /** Notes why the runtime has stopped it. */
  void recordStop(Diagnostic reason) {
    fatal = reason;
  }

  boolean isRunning() {
    return app != null && app.state() == AppState.RUNNING;
  }

  boolean awaitsVerdict() {
    return app != null && app.verification() instanceof VerificationStatus.Pending;
  }

  /** Tells whether it waits for a verdict, or has just had a good one and is about to start. */
  boolean isBeingVerified() {
    return app != null && (app.state() == AppState.LOADED || awaitsVerdict());
  }

  /** Tells whether it has taken too much, or has met a fatal error. */
  boolean mustStop() {
    return debt.isExcessive() || fatal != null;
  }

  /** Makes it fail, for the reason for which it {@link #mustStop}. */
  void stop() {
    if (fatal != null) {
      fail(line(fatal), fatal.render());
      return;
    }
    String reason =
        overrun == null
            ? "it takes too much of the host's time"
            : "it keeps going past its limits: " + line(overrun);
    fail(
        "stopped, as " + reason,
        "stopped, as " + reason + "\n  help: repair the app, and deploy it again\n");
    log.report(Escapes.visibleLines(failureText));
  }

  void fail(String reason, String text) {
    failure = reason;
    failureText = text;
    app = null;
    overlay = null;
  }

  /** Notes that it is stopped on request, and not for a fault. */
  void switchOff() {
    isSwitchedOff = true;
    app = null;
    overlay = null;
  }

  boolean isSwitchedOff() {
    return isSwitchedOff;
  }

  /** Returns it as the runtime has it, or throws {@link RefusedException}. */
  AppInstance loaded() {
    if (app == null) {
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          name + (isSwitchedOff ? " is stopped; start it again" : " has failed; deploy it again"));
    }
    return app;
  }

  static String line(Diagnostic error) {
    return error.span() + ": " + error.message();
  }

  AppStatus status() {
    if (isSwitchedOff) {
      return status(AppStatus.State.STOPPED, "it waits to be started again", "");
    }
    if (app == null) {
      return status(AppStatus.State.FAILED, failure, failureText);
    }
    Verdict verdict = app.verification().verdict();
    if (verdict.isViable()) {
      return status(AppStatus.State.RUNNING, null, "");
    }
    Failure first = verdict.failures().get(0);
    return status(
        AppStatus.State.SUSPENDED,
        awaitsVerdict()
            ? first.message()
            : first.span()
                + ": "
                + first.message()
                + (suspendedBy == null ? "" : " (caused by: " + suspendedBy + ")"),
        verdict.render().replaceFirst("^\\w+:", "suspended:"));
  }

  AppStatus status(AppStatus.State state, @Nullable String reason, String text) {
    return new AppStatus(
        name,
        state,
        reason,
        text,
        digest,
        deployedAt,
        errors,
        app == null ? 0 : app.droppedTicks(),
        droppedEvents + (app == null ? 0 : app.droppedEvents()),
        waitingEvents.applyAsInt(this),
        app == null ? List.of() : app.published().stream().sorted().toList(),
        calls,
        app == null || state != AppStatus.State.RUNNING
            ? Map.of()
            : app.verification().verdict().proved(),
        app == null || state != AppStatus.State.SUSPENDED || awaitsVerdict()
            ? Optional.empty()
            : Optional.of(app.verification().verdict()));
  }
}
