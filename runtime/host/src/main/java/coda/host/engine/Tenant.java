package coda.host.engine;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.support.Escapes;
import coda.host.store.Overlay;
import coda.host.store.Store;
import coda.vm.App;
import coda.vm.Supervisor;
import coda.vm.bundle.Bundle;
import coda.vm.exec.Allowance;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One deployed app, whether or not it can run. */
final class Tenant {
  /** A turn that is longer than this keeps the other apps waiting, and is owed to them. */
  private static final Duration FAIR_TURN = Duration.ofMillis(50);

  /** An overrun counts as twice the longest activation, and an app may owe five times that. */
  private static final int COST_OF_OVERRUN = 2;

  private static final int MAX_DEBT = 5;

  /** A debt is paid off by four times as long a rest. */
  private static final int REST_FOR_DEBT = 4;

  final String name;
  final Log log;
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
  @Nullable Status announced;

  long logAnnounced;

  private String failure = "";
  private String failureText = "";
  private @Nullable Diagnostic overrun;
  private long errors;
  private long debt;
  private long reckoned = System.nanoTime();

  Tenant(String name, Store.Release release, Log log, Duration activation) {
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
    if (Allowance.OVERRUNS.contains(error.code())) {
      overrun = error;
      owe(COST_OF_OVERRUN * activationNanos);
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

  boolean hasTakenTooMuch() {
    return debt > MAX_DEBT * activationNanos;
  }

  void stop() {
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

  Status status() {
    if (app == null) {
      return status(Status.State.FAILED, failure, failureText);
    }
    Verdict verdict = app.verdict();
    if (verdict.isViable()) {
      return status(Status.State.RUNNING, null, "");
    }
    Failure first = verdict.failures().get(0);
    return status(
        Status.State.SUSPENDED,
        Supervisor.isPending(verdict) ? first.message() : first.span() + ": " + first.message(),
        verdict.render().replaceFirst("^\\w+:", "suspended:"));
  }

  Status status(Status.State state, @Nullable String reason, String text) {
    return new Status(
        name,
        state,
        reason,
        text,
        digest,
        deployed,
        errors,
        app == null ? 0 : app.droppedTicks(),
        app == null ? 0 : app.droppedEvents());
  }
}
