package coda.vm.supervision;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.host.AppContext;
import coda.context.host.FactChange;
import coda.context.host.HostContext;
import coda.context.host.Query;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.time.Question;
import coda.support.text.ResourceGuard;
import coda.vm.exec.ResourceQuota;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppState;
import coda.vm.runtime.Cohort;
import coda.vm.runtime.ContextView;
import coda.vm.runtime.HostClock;
import coda.vm.runtime.HostConfig;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.RuntimeListener;
import coda.vm.runtime.VerificationStatus;
import coda.vm.values.Fault;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Owns a runtime whose apps are isolated, and sees that no verification or query holds its thread
 * for long. All calls come from that one thread.
 *
 * <p>When an app's verdict is {@linkplain VerificationStatus.Pending pending}, the owner of the
 * supervisor gets it one:
 *
 * <pre>{@code
 * VerificationTask task = supervisor.snapshot(app);
 * List<Verdict> verdicts = task.verifyOrUndecided();   // on another thread
 * supervisor.complete(task, verdicts);   // if they are stale, the app is still pending
 * }</pre>
 */
public final class Supervisor {
  /** Something to work out from a question, and from where the facts are written. */
  public interface Inquiry<T> {
    T make(Question question, Function<Set<Fact>, Map<Fact, Span>> places);
  }

  private final HostRuntime runtime;
  private final HostVersion version = new HostVersion();
  private final TimeBoxedPolicy policy;

  /** For each app, the changes of its facts that {@link #takeChanges} has yet to return. */
  private final Map<AppInstance, Transaction> journals = new HashMap<>();

  /**
   * Reads the host's files.
   *
   * @param timeBox how long a verification may hold this thread
   * @throws DiagnosticException with all that is wrong in the files
   */
  public Supervisor(
      HostConfig config, HostClock clock, RuntimeListener listener, Duration timeBox) {
    this.policy = new TimeBoxedPolicy(timeBox, version);
    this.runtime = new HostRuntime(config, clock, listener, policy);
  }

  public HostRuntime runtime() {
    return runtime;
  }

  /** Verifies a newcomer with the apps that it touches, or leaves that pending if it takes long. */
  public VerificationStatus verifyBriefly(AppSnapshot app) {
    return policy.verify(runtime.cohortOf(app), runtime.verifier()).get(0);
  }

  /** Gives some pending apps their verdicts, except where that takes long. */
  public void verifyBriefly(List<AppInstance> pending) {
    Set<AppInstance> tried = new HashSet<>();
    for (AppInstance app : pending) {
      if (!tried.contains(app)) {
        Cohort cohort = cohortOf(app);
        cohort.subjects().forEach(each -> tried.add(each.origin().orElseThrow()));
        takeVerdicts(cohort, policy.verify(cohort, runtime.verifier()));
      }
    }
  }

  /** Returns the task of verifying a newcomer with the apps that it touches. */
  public VerificationTask snapshot(AppSnapshot app) {
    return new VerificationTask(runtime.cohortOf(app), runtime, version);
  }

  /** Returns the task of verifying a loaded app as it is now. */
  public VerificationTask snapshot(AppInstance app) {
    return new VerificationTask(cohortOf(app), runtime, version);
  }

  /**
   * Pending apps that touch each other get their verdicts from one proof. So it does not matter
   * which of them is asked about first.
   */
  private Cohort cohortOf(AppInstance app) {
    return runtime.cohortOf(app.snapshot()).withPendingSubjects();
  }

  /**
   * Tells whether a task's verdict counts for a newcomer, the host and its apps as they are now.
   */
  public boolean isCurrent(VerificationTask task, AppSnapshot app) {
    return isCurrent(task, runtime.cohortOf(app));
  }

  private boolean isCurrent(VerificationTask task, Cohort cohort) {
    Set<Predicate> cone = cohort.dependsOn(runtime.context());
    return task.cohort.vouchesFor(cohort)
        && version.isUnchangedSince(task.epoch, cone)
        && (!cohort.subjects().get(0).definition().context().reliesOnRest()
            || within(cone, task.hostMemory).equals(within(cone, runtime.memory().facts())));
  }

  private static Set<Fact> within(Set<Predicate> cone, List<Fact> facts) {
    return facts.stream()
        .filter(fact -> cone.contains(fact.predicate()))
        .collect(Collectors.toSet());
  }

  /** Gives the subjects of a task their verdicts, unless those are stale, and lets them settle. */
  public void complete(VerificationTask task, List<Verdict> verdicts) {
    AppInstance first = task.subjects().get(0);
    if (journals.containsKey(first) && isCurrent(task, cohortOf(first))) {
      task.subjects().forEach(app -> policy.verifiedElsewhere(app, task.took));
      takeVerdicts(
          task.cohort,
          verdicts.stream().<VerificationStatus>map(VerificationStatus.Finished::new).toList());
    }
  }

  /** Those that have yet to start do so in the same change, as their proof assumes. */
  private void takeVerdicts(Cohort cohort, List<VerificationStatus> statuses) {
    runtime.asOneChange(
        () -> {
          for (int i = 0; i < statuses.size(); i++) {
            AppInstance app = cohort.subjects().get(i).origin().orElseThrow();
            app.setVerification(statuses.get(i));
            if (app.state() == AppState.LOADED) {
              app.start();
            }
          }
        });
  }

  /** Returns the rehearsal of a change of the host, for another thread to run. */
  public Rehearsal rehearse(FactChange change) {
    HostContext.Change effect;
    try {
      effect = runtime.context().preview(change);
    } catch (DiagnosticException refused) {
      effect = new HostContext.Change(Set.of(), true);
    }
    return new Rehearsal(effect, runtime, version);
  }

  /** Does as {@link HostRuntime#observe}, with those verdicts of a rehearsal that still count. */
  public List<DiagnosticException> observe(List<FactChange> parts, Rehearsal rehearsal) {
    return policy.using(rehearsal, () -> runtime.observe(parts));
  }

  /** Returns the task of giving a running app its own definition with more functions prepared. */
  public Preparation prepare(AppInstance app, AppDefinition wider) {
    return new Preparation(app, wider, version);
  }

  /** Makes an app's verdict pending, which keeps it from running until it is verified again. */
  public void pause(AppInstance app) {
    app.setVerification(
        new VerificationStatus.Pending(app.definition(), runtime.verifier().hostName()));
  }

  /** Does as {@link HostRuntime#admit}, and keeps a journal of the app's facts. */
  public AppInstance load(AppSnapshot snapshot, VerificationStatus status) {
    AppInstance app = runtime.admit(snapshot, status);
    journals.put(app, app.database().beginJournal());
    return app;
  }

  public void unload(AppInstance app) {
    app.close();
    journals.remove(app);
    policy.forget(app);
  }

  /** Returns the facts of an app that have come (true) or gone since this was last asked. */
  public Map<Fact, Boolean> takeChanges(AppInstance app) {
    Set<Fact> changed = requireNonNull(journals.get(app)).changed();
    if (changed.isEmpty()) {
      return Map.of();
    }
    journals.put(app, app.database().beginJournal());
    return statesOf(changed, app.database());
  }

  /** Returns the facts of the host that have come (true) or gone in the change just made. */
  public Map<Fact, Boolean> statesOf(HostContext.Change change) {
    return statesOf(change.facts(), runtime.context().database());
  }

  private static Map<Fact, Boolean> statesOf(Set<Fact> facts, Database database) {
    Map<Fact, Boolean> states = new TreeMap<>();
    facts.stream()
        .filter(fact -> !fact.predicate().isHidden())
        .forEach(fact -> states.put(fact, database.isStated(fact)));
    return states;
  }

  /** Returns how often the envelope has changed. */
  public long envelopeEpoch() {
    return version.epoch();
  }

  /**
   * Returns all that another machine needs to verify an app for this host as it is now.
   *
   * @param bundles gives the bundle of a loaded app
   */
  public Profile profile(Function<AppInstance, byte[]> bundles) {
    List<Profile.Resident> residents =
        journals.keySet().stream()
            .filter(app -> app.entersProofs() && meetsOthers(app.definition().context()))
            .map(app -> Profile.Resident.of(app.snapshot(), bundles.apply(app)))
            .sorted(Comparator.comparing(Profile.Resident::name))
            .toList();
    return new Profile(
        runtime.context().files(),
        version.flipped(),
        runtime.config().externs().signatures(),
        runtime.site().location() != null,
        new Profile.Activity(residents, runtime.memory().stored(), runtime.clock().now()));
  }

  private boolean meetsOthers(AppContext app) {
    return !app.outputs().isEmpty()
        || !Collections.disjoint(app.system(), runtime.context().outputs());
  }

  /**
   * Works out something about a goal, over the facts of the host and perhaps of an app.
   *
   * @throws DiagnosticException if that takes more than an activation may
   */
  public <T> T ask(Query query, @Nullable AppInstance app, Inquiry<T> inquiry) {
    ContextView view = new ContextView(runtime, app);
    try {
      return new ResourceQuota(runtime.config().appLimits())
          .once(
              () ->
                  ResourceGuard.guard(
                      query.goal().span(),
                      () -> {
                        try (Question question = view.question(query.goal())) {
                          return inquiry.make(question, view::placesOf);
                        }
                      }));
    } catch (Fault fault) {
      Diagnostic error = fault.at(query.goal().span());
      throw new DiagnosticException(
          Diagnostic.limit(error.code(), error.span(), error.message(), "narrow the goal"));
    }
  }
}
