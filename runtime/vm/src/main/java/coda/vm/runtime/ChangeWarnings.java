package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.engine.Database;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Predicate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the parts of a change that are allowed, but are likely to be slips. */
public final class ChangeWarnings {
  private static final int MAX_WARNINGS = 20;

  private ChangeWarnings() {}

  /** Looks at a change to a host's facts, before it is made. */
  public static List<Diagnostic> ofHost(HostRuntime host, FactChange change) {
    return Stream.concat(
            change.retracted().stream()
                .map(
                    atom ->
                        idleRetraction(host.context().database(), atom, () -> unknown(host, atom))),
            change.told().stream().map(atom -> unknown(host, atom)))
        .flatMap(Optional::stream)
        .limit(MAX_WARNINGS)
        .toList();
  }

  /** Looks at a change to an app's own facts, before it is made. */
  public static List<Diagnostic> ofApp(AppInstance app, FactChange change) {
    app.definition().context().checkOwn(change);
    return change.retracted().stream()
        .flatMap(atom -> idleRetraction(app.database(), atom, Optional::empty).stream())
        .limit(MAX_WARNINGS)
        .toList();
  }

  /** A host with no files and no apps knows no names, so none of them is a slip there. */
  private static Optional<Diagnostic> unknown(HostRuntime host, Atom atom) {
    Predicate predicate = atom.predicate();
    if (host.context().mentioned().contains(predicate)
        || host.apps().predicatesRead().contains(predicate)) {
      return Optional.empty();
    }
    boolean isOwn =
        host.apps().all().size() == 1
            && host.apps().all().stream()
                .allMatch(app -> app.definition().context().own().containsKey(predicate));
    Set<Predicate> known = new TreeSet<>(host.context().mentioned());
    known.addAll(host.apps().predicatesRead());
    if (known.isEmpty() && !isOwn) {
      return Optional.empty();
    }
    return Optional.of(
        Diagnostic.warning(
            "unknown-predicate",
            atom.span(),
            "the host has had no " + predicate + ", and no app reads it",
            isOwn
                ? "it is the app's own, so put `app` before it"
                : predicate.suggest(known, "check the name")));
  }

  /**
   * Warns of a retraction that matches no stated fact. One with a {@code _} is the usual way to
   * clear a place that may be empty, so it is let pass unless rules derive its predicate.
   */
  private static Optional<Diagnostic> idleRetraction(
      Database database, Atom atom, Supplier<Optional<Diagnostic>> misnamed) {
    if (!database.statedFacts(atom.predicate(), atom.constants()).isEmpty()) {
      return Optional.empty();
    }
    boolean derived = !database.rules().rulesOf(atom.predicate()).isEmpty();
    if (!derived && !atom.isGround()) {
      return misnamed.get();
    }
    return misnamed
        .get()
        .or(
            () ->
                Optional.of(
                    Diagnostic.warning(
                        "not-stated",
                        atom.span(),
                        atom + " is not stated, so retracting it changes nothing",
                        derived
                            ? atom.predicate()
                                + " is derived by rules; change the facts that it follows from"
                            : "check its values; `_` matches any")));
  }
}
