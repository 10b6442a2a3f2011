package coda.host.service;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.syntax.Fact;
import coda.host.store.Overlay;
import coda.host.store.Store;
import coda.support.Escapes;
import coda.support.text.InternalErrors;
import coda.vm.App;
import coda.vm.Supervisor;
import coda.vm.bundle.Bundle;
import coda.vm.exec.ResourceQuota;
import java.time.Duration;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** One deployed app, whether or not it can run. */
final class DeployedApp {
  /** A turn that is longer than this keeps the other apps waiting, and is owed to them. */
  private static final Duration FAIR_TURN = Duration.ofMillis(50);

  /** An overrun counts as twice the longest activation, and an app may owe five times that. */
  private static final int COST_OF_OVERRUN = 2;

  private static final int MAX_DEBT = 5;

  /** A debt is paid off by four times as long a rest. */
  private static final int REST_FOR_DEBT = 4;

  final String name;
  final AppLog log;
  final String digest;
  final String deployed;
  private final long activationNanos;

  /** Both are null once the app has failed. */
  @Nullable App app;

  @Nullable Overlay overlay;

  /** Whether an examination is under way, and whether a replacement has asked it to keep still. */
  boolean examined;

  boolean held;

  /** What the notices have told so far. */
  @Nullable AppStatus announced;

  long logAnnounced;

  /** The events that were dropped before they reached the app. */
  long droppedEvents;

  /** The facts that its source states, once that has been compiled. */
  List<Fact> defaults = List.of();

  private final ToIntFunction<DeployedApp> waitingEvents;
  private @Nullable Diagnostic bug;

  private String failure = "";
  private String failureText = "";
  private @Nullable Diagnostic overrun;
  private long errors;
  private long debt;
  private long reckoned = System.nanoTime();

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
    this.digest = Bundle.fingerprint(release.bundle());
    this.deployed = release.deployed();
    this.activationNanos = activation.toNanos();
  }

  void erred(Diagnostic error) {
    errors++;
    log.report(error.render());
    if (ResourceQuota.OVERRUNS.contains(error.code())) {
      overrun = error;
      owe(COST_OF_OVERRUN * activationNanos);
    } else if (error.code().equals(InternalErrors.CODE)) {
      bug = error;
    }
  }

  /** An overrun has been charged already, so a turn counts for no more than one activation. */
  void worked(long nanos) {
    if (nanos > FAIR_TURN.toNanos()) {
      owe(Math.min(nanos, activationNanos));
    }
  }

  private void owe(long nanos) {
    long now = System.nanoTime();
    debt = Math.max(0, debt - (now - reckoned) / REST_FOR_DEBT) + nanos;
    reckoned = now;
  }

  boolean isRunning() {
    return app != null && app.state() == App.State.RUNNING;
  }

  /** Tells whether it waits for a verdict, or has just had a good one and is about to start. */
  boolean isBeingVerified() {
    return app != null && (app.state() == App.State.LOADED || Supervisor.isPending(app.verdict()));
  }

  /**
   * Tells whether it has taken too much, or has met a bug, after which its proof cannot be trusted.
   */
  boolean mustStop() {
    return debt > MAX_DEBT * activationNanos || bug != null;
  }

  void stop() {
    if (bug != null) {
      fail(line(bug), bug.render());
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

  static String line(Diagnostic error) {
    return error.span() + ": " + error.message();
  }

  AppStatus status() {
    if (app == null) {
      return status(AppStatus.State.FAILED, failure, failureText);
    }
    Verdict verdict = app.verdict();
    if (verdict.isViable()) {
      return status(AppStatus.State.RUNNING, null, "");
    }
    Failure first = verdict.failures().get(0);
    return status(
        AppStatus.State.SUSPENDED,
        Supervisor.isPending(verdict) ? first.message() : first.span() + ": " + first.message(),
        verdict.render().replaceFirst("^\\w+:", "suspended:"));
  }

  AppStatus status(AppStatus.State state, @Nullable String reason, String text) {
    return new AppStatus(
        name,
        state,
        reason,
        text,
        digest,
        deployed,
        errors,
        app == null ? 0 : app.droppedTicks(),
        droppedEvents + (app == null ? 0 : app.droppedEvents()),
        waitingEvents.applyAsInt(this));
  }
}
