package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.verify.Verifier;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.host.ClockFacts;
import coda.context.host.HostContext;
import coda.context.host.Linker;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.support.Escapes;
import coda.support.Spelling;
import coda.support.text.DiagnosticCollector;
import coda.support.text.ResourceGuard;
import coda.vm.interop.ExternRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Links and verifies apps against one host. It reads that host's facts, so the caller must hold the
 * runtime's lock, or else work {@linkplain #onSnapshot on a snapshot}.
 */
public final class AppVerifier {
  private final String hostName;
  private final HostContext context;
  private final ExternRegistry externs;
  private final Verifier.Options options;

  public AppVerifier(HostConfig config, HostContext context) {
    this(config.name(), context, config.externs(), config.verifierOptions());
  }

  private AppVerifier(
      String hostName, HostContext context, ExternRegistry externs, Verifier.Options options) {
    this.hostName = hostName;
    this.context = context;
    this.externs = externs;
    this.options = options;
  }

  public String hostName() {
    return hostName;
  }

  /** Returns a verifier with another time limit, which reports no progress. */
  public AppVerifier withTimeout(Duration timeout) {
    return new AppVerifier(
        hostName,
        context,
        externs,
        new Verifier.Options(options.engine(), timeout, line -> {}, options.strict()));
  }

  /**
   * Returns a verifier on a private copy of the host. Any thread may call this.
   *
   * @param flipped the facts that are stated and are not in the host's files, or the reverse. The
   *     hidden facts of its memory are among them.
   */
  public AppVerifier onSnapshot(Collection<Fact> flipped) {
    return new AppVerifier(hostName, context.copyWithToggled(flipped), externs, options);
  }

  /**
   * Checks that the host's facts and rules fit an app's declarations, and returns any warnings.
   *
   * @throws DiagnosticException if they do not
   */
  public List<Diagnostic> link(AppDefinition app) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    return ResourceGuard.guard(
        app.place(),
        () -> {
          if (app.importsClock()) {
            context.clock().provide();
          }
          Linker.check(app.context(), context, diagnostics);
          diagnostics.stopOnErrors();
          return diagnostics.sorted();
        });
  }

  /**
   * Links an app, and lets it pass with no verification, unless it needs a location or a parameter
   * that the host lacks.
   */
  public Verdict waive(AppDefinition app) {
    return new Verdict(app.name(), hostName, unmetNeeds(app), link(app));
  }

  /**
   * Verifies the subjects of a cohort: each alone, and then those that pass together with the
   * peers. Returns their verdicts in order.
   *
   * @throws DiagnosticException if one cannot be linked
   */
  public List<Verdict> verify(Cohort cohort) {
    Map<AppSnapshot, Verdict> verdicts = new LinkedHashMap<>();
    cohort.subjects().forEach(app -> verdicts.put(app, verifyAlone(app)));
    List<AppSnapshot> viable =
        cohort.subjects().stream()
            .filter(app -> requireNonNull(verdicts.get(app)).isViable())
            .toList();
    verdicts.putAll(conflicts(new Cohort(viable, cohort.peers())));
    return List.copyOf(verdicts.values());
  }

  /**
   * Judges together some apps that are viable alone. Returns the verdict of each subject that
   * fails.
   */
  public Map<AppSnapshot, Verdict> conflicts(Cohort cohort) {
    cohort.members().forEach(app -> provideClock(app.definition()));
    Map<AppSnapshot, Verdict> verdicts = new HashMap<>();
    new ConflictSearch(cohort, context, options)
        .conflicts()
        .forEach(
            (app, failures) ->
                verdicts.put(
                    app, new Verdict(app.definition().name(), hostName, failures, List.of())));
    return verdicts;
  }

  /**
   * Links an app, and verifies it as if it were the only one on its host.
   *
   * @throws DiagnosticException if it cannot be linked
   */
  public Verdict verifyAlone(AppSnapshot snapshot) {
    AppDefinition app = snapshot.definition();
    List<Diagnostic> warnings = new ArrayList<>(link(app));
    List<Failure> failures = new ArrayList<>(missingExterns(app));
    List<Failure> unmet = unmetNeeds(app);
    if (!unmet.isEmpty()) {
      failures.addAll(unmet);
      return new Verdict(app.name(), hostName, failures, warnings);
    }
    Verifier.Judgement judgement = analysis(snapshot).judge();
    List<Failure> excused =
        snapshot.wasAdmitted()
            ? IdleHostCheck.blameless(judgement.failures(), context, options)
            : List.of();
    for (Failure failure : judgement.failures()) {
      if (excused.contains(failure)) {
        warnings.add(
            Diagnostic.warning(
                "policy",
                failure.span(),
                "the host's facts can now break this policy with no app, so it is only checked as the host runs",
                "put the facts back inside the envelope, or move this `never` into the app that upholds it"));
      } else {
        failures.add(failure);
      }
    }
    Map<Verdict.Proved, Integer> proved = new HashMap<>(judgement.proved());
    Stream<Diagnostic> remarks = judgement.warnings().stream();
    if (failures.isEmpty() && app.calls().isPresent()) {
      Verifier.Judgement calls =
          Verifier.judgeCalls(snapshot.inputOn(context), app.calls().get(), options);
      failures.addAll(calls.failures());
      proved.putAll(calls.proved());
      remarks = withCalls(judgement.warnings(), calls.warnings());
    }
    remarks.forEach(warnings::add);
    return new Verdict(
        app.name(),
        hostName,
        failures,
        warnings,
        failures.isEmpty() ? proved : Map.of(),
        app.callNames());
  }

  /**
   * A case that only a call can take is not dead, so the warnings of that kind come from the second
   * proof.
   */
  private static Stream<Diagnostic> withCalls(List<Diagnostic> alone, List<Diagnostic> called) {
    return Stream.concat(
        called.stream(), alone.stream().filter(each -> !each.code().equals(Verdict.DEAD_CASE)));
  }

  /** Says what an app needs of any host, and what this one lacks of that. */
  public String remedies(AppDefinition app, Verifier analysis) {
    if (!analysis.judge().failures().isEmpty()) {
      return analysis.remedies(hostName);
    }
    return analysis.requirement()
        + "\n"
        + Escapes.visible(hostName)
        + (missingExterns(app).isEmpty()
            ? " needs no change\n"
            : " has the facts, and lacks only externs\n");
  }

  /** Without these there is nothing to verify the app against. */
  private List<Failure> unmetNeeds(AppDefinition app) {
    return Stream.concat(missingParameters(app).stream(), missingLocation(app).stream()).toList();
  }

  private List<Failure> missingParameters(AppDefinition app) {
    return app.context().parameters().stream()
        .filter(declared -> context.database().rules().rulesOf(declared.predicate()).isEmpty())
        .map(
            declared ->
                new Failure(
                    Failure.Kind.EXTERN,
                    declared.span(),
                    "the host has no case of " + declared.predicate(),
                    List.of(),
                    List.of(),
                    Spelling.suggest(
                        declared.predicate().name(),
                        context.parameters().stream().map(Predicate::name).toList(),
                        "add `dlet " + declared.predicate() + " = … .` to the host's file")))
        .toList();
  }

  /**
   * An app needs the location if it waits for the sun or reads it, even through the host's rules.
   */
  private List<Failure> missingLocation(AppDefinition app) {
    if (context.clock().site().location() != null) {
      return List.of();
    }
    return app.context().clauses().declarations().stream()
        .filter(
            read ->
                context
                    .database()
                    .rules()
                    .beneath(List.of(read.predicate()))
                    .contains(ClockPredicate.SUN.predicate()))
        .map(PredicateDeclaration::span)
        .findFirst()
        .or(app::firstSolarTimer)
        .stream()
        .map(
            place ->
                new Failure(
                    Failure.Kind.EXTERN,
                    place,
                    "this needs the sun, and the host has no location",
                    List.of(),
                    List.of(),
                    ClockFacts.LOCATION_HELP))
        .toList();
  }

  private List<Failure> missingExterns(AppDefinition app) {
    return externs.check(app.compiled().core().externs());
  }

  /** Returns the analysis of an app that has been linked, from which reports can be drawn. */
  public Verifier analysis(AppSnapshot app) {
    provideClock(app.definition());
    return new Verifier(app.inputOn(context), options);
  }

  private void provideClock(AppDefinition app) {
    if (app.importsClock()) {
      context.clock().provide();
    }
    for (Predicate read : context.database().rules().beneath(app.context().system())) {
      ClockPredicate.of(read).ifPresent(context.clock()::provide);
    }
  }
}
