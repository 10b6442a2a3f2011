package coda.vm.runtime;

import coda.analysis.model.AppPast;
import coda.analysis.model.VerificationInput;
import coda.context.host.HostContext;
import coda.context.syntax.Fact;
import coda.context.time.Memory;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All of an app that a verdict depends on: its code, its facts, the memory of its literals over
 * time, the answers that its handlers have run for, and what it publishes. An app is verified from
 * a snapshot, and loaded from the same one.
 *
 * <p>It never changes, so any thread may read it. Two snapshots are equal only if they are the same
 * object.
 */
public final class AppSnapshot {
  private final AppDefinition definition;
  private final List<Fact> facts;
  private final Map<Fact, Boolean> times;

  /** The hidden facts that follow from {@link #times}. */
  private final List<Fact> remembered;

  private final boolean started;
  private final Optional<AppPast> past;
  private final Origin origin;

  /** How a snapshot stands to the apps of a host. */
  enum Standing {
    /** It is yet to be loaded. */
    NEWCOMER,
    /** It is of a loaded app that waits for its verdict. */
    PENDING,
    /** It is of a loaded app that has a verdict. */
    LOADED
  }

  /**
   * The loaded app that a snapshot was taken of, or that a newcomer is to replace.
   *
   * @param verdicts how many verdicts the app had been given; zero for a newcomer
   */
  record Origin(Optional<AppInstance> app, Standing standing, long verdicts) {}

  AppSnapshot(
      AppDefinition definition,
      List<Fact> facts,
      Map<Fact, Boolean> times,
      List<Fact> remembered,
      boolean started,
      Optional<AppPast> past,
      Origin origin) {
    this.definition = definition;
    this.facts = facts;
    this.times = times;
    this.remembered = remembered;
    this.started = started;
    this.past = past;
    this.origin = origin;
  }

  /** Returns an app that has never run, with its initial facts. */
  public static AppSnapshot initial(AppDefinition app) {
    return newcomer(
        app, app.context().initialFacts(), Map.of(), 0, Optional.empty(), Optional.empty());
  }

  /**
   * Returns an app that is to start again on what an earlier run of the host has stored.
   *
   * @param times its memory, in the {@linkplain Memory#stored stored form}
   * @param published its outputs, which the host goes on holding until it runs
   * @param now the host's logical time
   */
  public static AppSnapshot stored(
      AppDefinition app,
      List<Fact> facts,
      Map<Fact, Boolean> times,
      Set<Fact> published,
      long now) {
    return newcomer(app, facts, times, now, Optional.of(published), Optional.empty());
  }

  static AppSnapshot newcomer(
      AppDefinition app,
      List<Fact> facts,
      Map<Fact, Boolean> times,
      long now,
      Optional<Set<Fact>> published,
      Optional<AppInstance> replaced) {
    return new AppSnapshot(
        app,
        facts,
        times,
        Memory.factsOf(app.context().watches(), times, now),
        false,
        published.map(outputs -> new AppPast(List.of(), Set.copyOf(outputs))),
        new Origin(replaced, Standing.NEWCOMER, 0));
  }

  /** Returns this app as it would start on its initial facts, with no memory. */
  public AppSnapshot fresh() {
    return newcomer(
        definition,
        definition.context().initialFacts(),
        Map.of(),
        0,
        past.map(AppPast::published),
        origin.app);
  }

  /** Returns this app as it would start again. */
  public AppSnapshot unstarted() {
    return new AppSnapshot(
        definition,
        facts,
        times,
        remembered,
        false,
        past.map(each -> new AppPast(List.of(), each.published())),
        origin);
  }

  /** Returns this app without the outputs that have no shape on some host. */
  public AppSnapshot withOutputsOf(HostContext host) {
    Set<Fact> kept = published().stream().filter(host::isOutput).collect(Collectors.toSet());
    return new AppSnapshot(
        definition,
        facts,
        times,
        remembered,
        started,
        past.map(each -> new AppPast(each.taken(), kept)),
        origin);
  }

  public AppDefinition definition() {
    return definition;
  }

  /** Returns its stated facts, without the hidden ones. */
  public List<Fact> facts() {
    return facts;
  }

  /** Tells whether its start has committed, and so will not run again. */
  public boolean hasStarted() {
    return started;
  }

  /** Tells whether it has any memory for its literals over time. */
  public boolean remembers() {
    return !remembered.isEmpty();
  }

  /** Tells whether it has never run on this host, in any version. */
  public boolean isNew() {
    return past.isEmpty();
  }

  /** Returns the loaded app that this was taken of, or is to replace. */
  public Optional<AppInstance> origin() {
    return origin.app;
  }

  /** Tells whether the host has accepted this very app before: it is loaded, or it was stored. */
  boolean wasAdmitted() {
    return origin.standing != Standing.NEWCOMER || (origin.app.isEmpty() && !isNew());
  }

  Standing standing() {
    return origin.standing;
  }

  /** Returns its memory, in the {@linkplain Memory#stored stored form}. */
  public Map<Fact, Boolean> times() {
    return times;
  }

  /** Returns the outputs that the host has from it. */
  public Set<Fact> published() {
    return past.map(AppPast::published).orElse(Set.of());
  }

  /**
   * Returns its place among apps of the same name. A replacement takes the place of the old app.
   */
  long sequence() {
    return origin.app.map(app -> app.sequence).orElse(Long.MAX_VALUE);
  }

  VerificationInput inputOn(HostContext host) {
    return new VerificationInput(
        definition.compiled(),
        host,
        Stream.concat(facts.stream(), remembered.stream()).toList(),
        started,
        past);
  }

  /**
   * Tells whether a verdict on this snapshot holds for a later one, if the envelope is the same.
   *
   * <p>A promise about rests is proved from one exact state. Adaptation is proved for any past of
   * the atoms that the verifier knows. Those are the atoms that it was told of, and all that an app
   * can come to remember while it waits for its verdict.
   */
  public boolean vouchesFor(AppSnapshot later) {
    if (!definition.equals(later.definition)
        || started != later.started
        || !origin.app.equals(later.origin.app)
        || origin.standing != later.origin.standing
        || !Set.copyOf(facts).equals(Set.copyOf(later.facts))) {
      return false;
    }
    Set<Fact> known = Set.copyOf(remembered);
    return definition.context().reliesOnRest()
        ? past.equals(later.past) && known.equals(Set.copyOf(later.remembered))
        : origin.standing == Standing.PENDING || known.containsAll(later.remembered);
  }

  /**
   * Tells whether a later snapshot is of the same app, which has only run as its verdict foresaw.
   */
  public boolean hasSameVerdict(AppSnapshot later) {
    return origin.equals(later.origin);
  }
}
