package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.calendar.ClockReading;
import coda.context.calendar.Site;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateScope;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The facts that a host has from its clock. There are none until an app or a file of the host
 * imports {@code Clock}. From then on each predicate has one stated fact, and a {@code oneof} in
 * the envelope. Whoever moves the clock calls {@link #update}.
 */
public final class ClockFacts {
  public static final String LOCATION_HELP =
      "say where the host is, with --location LAT,LON; a Java program uses Host.Builder.location";

  private final Database database;
  private final Envelope envelope;
  private final Set<ClockPredicate> provided = EnumSet.noneOf(ClockPredicate.class);

  /** The latest reading of each predicate, as a cache. */
  private final Map<ClockPredicate, ClockReading> readings = new EnumMap<>(ClockPredicate.class);

  private InstantSource clock = InstantSource.fixed(Site.DEFAULT.virtualStart());

  /** The thread that copies a host reads this too. */
  private volatile Site site = Site.DEFAULT;

  private boolean isImported;

  ClockFacts(Database database, Envelope envelope) {
    this.database = database;
    this.envelope = envelope;
  }

  public Site site() {
    return site;
  }

  /** Tells whether an app or a file of the host has asked for these facts. */
  public boolean isImported() {
    return isImported;
  }

  public Instant instant() {
    return clock.instant();
  }

  /** Takes the clock to follow and the host's site, and brings the facts up to date. */
  public void connect(InstantSource source, Site where) {
    clock = source;
    moveTo(where);
    var unused = update();
  }

  /** Moves the host. The facts follow at the next {@link #update}. */
  public void moveTo(Site where) {
    site = where;
    readings.clear();
    if (isImported) {
      provide();
    }
  }

  /** Starts to provide all the predicates, except for the sun if the location is not known. */
  public void provide() {
    isImported = true;
    for (ClockPredicate each : ClockPredicate.values()) {
      if (each != ClockPredicate.SUN || site.location() != null) {
        provide(each);
      }
    }
  }

  /** Starts to provide one predicate. An analysis may ask for the sun even with no location. */
  public void provide(ClockPredicate predicate) {
    if (provided.add(predicate)) {
      envelope.add(predicate.envelope());
      database.tell(reading(predicate).fact());
    }
  }

  /**
   * Returns how to read the names in a goal that a user asks. Once the clock is provided, {@code
   * time} is the clock's, unless that name is taken.
   */
  public PredicateScope scope(java.util.function.Predicate<Predicate> isTaken) {
    return (written, place) ->
        ClockPredicate.writtenAs(written)
            .filter(each -> provided.contains(each) && !isTaken.test(written))
            .map(ClockPredicate::predicate)
            .orElse(written);
  }

  private ClockReading reading(ClockPredicate predicate) {
    Instant now = clock.instant();
    ClockReading reading = readings.get(predicate);
    if (reading == null || !reading.holdsAt(now)) {
      reading = ClockReading.of(predicate, now, site);
      readings.put(predicate, reading);
    }
    return reading;
  }

  private boolean isStale(ClockPredicate predicate) {
    return !database.isStated(reading(predicate).fact());
  }

  /** Tells whether {@link #update} has anything to do. */
  public boolean isStale() {
    return !provided.isEmpty() && provided.stream().anyMatch(this::isStale);
  }

  /** Returns when one of the predicates that are read next needs an update, if that ever comes. */
  public Optional<Instant> nextChange(java.util.function.Predicate<Predicate> isRead) {
    if (provided.isEmpty()) {
      return Optional.empty();
    }
    return provided.stream()
        .filter(each -> isRead.test(each.predicate()))
        .map(each -> isStale(each) ? clock.instant() : reading(each).until())
        .filter(instant -> !instant.equals(Instant.MAX))
        .min(Comparator.naturalOrder());
  }

  /**
   * Makes the facts agree with the clock, as one change. That needs no check: it keeps to the
   * envelope, and no constraint depends on it.
   */
  public HostContext.Change update() {
    Set<Fact> changed = new HashSet<>();
    for (ClockPredicate each : provided) {
      if (isStale(each)) {
        List<Fact> old = List.copyOf(database.statedFacts(each.predicate()));
        Fact present = reading(each).fact();
        old.forEach(database::retract);
        database.tell(present);
        changed.addAll(old);
        changed.add(present);
      }
    }
    return new HostContext.Change(changed, true);
  }

  /**
   * Returns what puts back the site, and what is provided. The facts are the database's to restore.
   */
  public Runnable checkpoint() {
    Site then = site;
    boolean wasImported = isImported;
    Set<ClockPredicate> before = Set.copyOf(provided);
    return () -> {
      provided.stream()
          .filter(each -> !before.contains(each))
          .forEach(each -> envelope.remove(each.envelope()));
      provided.retainAll(before);
      isImported = wasImported;
      site = then;
      readings.clear();
    };
  }

  /** Throws {@link DiagnosticException} if a change from outside names a predicate of the clock. */
  static void refuseChange(FactChange change) {
    for (List<Atom> atoms : List.of(change.retracted(), change.told())) {
      for (Atom atom : atoms) {
        if (ClockPredicate.includes(atom.predicate())) {
          throw new DiagnosticException(
              readOnly(
                  atom.predicate(),
                  atom.span(),
                  "in the console, move it with `advance` or `clock`"));
        }
      }
    }
  }

  /** Returns the error for an attempt to define or change a predicate of the clock. */
  public static Diagnostic readOnly(Predicate predicate, Span place, String help) {
    return Diagnostic.error(
        "system-predicate",
        place,
        predicate.unqualified().name() + " comes from the clock, so it can only be read",
        help);
  }
}
