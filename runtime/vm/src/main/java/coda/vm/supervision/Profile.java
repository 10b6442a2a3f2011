package coda.vm.supervision;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.Verdict;
import coda.analysis.verify.PolicyVerifier;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.calendar.Coordinates;
import coda.context.calendar.Site;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostLoader;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.context.time.Memory;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.bundle.Bundle;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.Cohort;
import coda.vm.runtime.HostConfig;
import java.nio.charset.StandardCharsets;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * All that a verdict on a host depends on. A host of a fleet publishes its profile, so that an app
 * can be verified for it on another machine.
 *
 * @param flipped the facts that are stated and are not in its files, or the reverse
 * @param externs their types, by name
 * @param located whether it has a location. No verdict depends on which.
 */
public record Profile(
    List<HostFile> files,
    List<Fact> flipped,
    Map<String, String> externs,
    boolean located,
    Activity activity) {
  /**
   * What runs on the host.
   *
   * @param apps those that publish or read outputs, and so may bear on a newcomer's verdict
   * @param times the host's own memory, in the {@linkplain Memory#stored stored form}
   * @param now the host's logical time, to which all stored memory refers
   */
  public record Activity(List<Resident> apps, Map<Fact, Boolean> times, long now) {
    public static final Activity NONE = new Activity(List.of(), Map.of(), 0);
  }

  /** An app of the host, with all that a restart would find of it. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Resident(
      String name, byte[] bundle, List<Fact> facts, Map<Fact, Boolean> times, Set<Fact> published) {
    static Resident of(AppSnapshot app, byte[] bundle) {
      return new Resident(
          app.definition().name(), bundle, app.facts(), app.times(), app.published());
    }
  }

  /**
   * A program on a profile.
   *
   * @param cacheKey a hash of the part of the profile that the program depends on. It is equal for
   *     two profiles only if their verdicts have the same failures
   */
  public record Case(String cacheKey, Supplier<Verdict> verdict) {}

  /**
   * Reads the files and links a program, leaving its verification until the verdict is asked for.
   *
   * @param name is the program's on the host. It takes the place of any app of that name.
   * @param limits gives the limits to verify under
   * @param compiler opens the bundle of an app of the host
   * @throws DiagnosticException if the files are wrong, or do not fit the program
   */
  public Case link(
      String name, Program program, Host.Builder limits, Function<Resident, Program> compiler) {
    externs.forEach((extern, type) -> limits.extern(extern, type, arguments -> null));
    HostConfig config = Internals.config(limits);
    HostContext context = HostLoader.load(files, config.maxDerivedFacts()).toggle(flipped);
    Site site = new Site(Site.DEFAULT.zone(), located ? new Coordinates(0, 0) : null);
    context.clock().connect(InstantSource.fixed(site.virtualStart()), site);
    context.toggle(Memory.factsOf(context.watches(), activity.times, activity.now));
    AppVerifier verifier = new AppVerifier(config, context);
    AppDefinition app = Internals.definition(program).named(name);
    verifier.link(app);
    Map<AppSnapshot, Resident> others = new LinkedHashMap<>();
    for (Resident other : activity.apps) {
      if (!other.name.equals(name)) {
        others.put(snapshotOf(other, compiler.apply(other)), other);
      }
    }
    Cohort cohort = Cohort.among(AppSnapshot.initial(app), List.copyOf(others.keySet()), context);
    List<Object> parts = partsOfHost(cohort, context);
    cohort
        .peers()
        .forEach(
            peer -> parts.add(partsOfApp(requireNonNull(others.get(peer)), peer.definition())));
    return new Case(
        Bundle.fingerprint(
            parts.stream()
                .map(Object::toString)
                .collect(joining("\n"))
                .getBytes(StandardCharsets.UTF_8)),
        () -> verifier.verify(cohort).get(0));
  }

  private AppSnapshot snapshotOf(Resident app, Program program) {
    return AppSnapshot.stored(
        Internals.definition(program).named(app.name),
        app.facts,
        app.times,
        app.published,
        activity.now);
  }

  private List<Object> partsOfApp(Resident app, AppDefinition definition) {
    return List.of(
        app.name,
        Bundle.fingerprint(app.bundle),
        new TreeSet<>(app.facts),
        new TreeSet<>(Memory.factsOf(definition.context().watches(), app.times, activity.now)),
        new TreeSet<>(app.published));
  }

  /** Where the host stands inside its envelope is left out, since a verdict is for all of it. */
  private List<Object> partsOfHost(Cohort cohort, HostContext host) {
    AppDefinition app = cohort.subjects().get(0).definition();
    Set<Predicate> cone = new TreeSet<>(cohort.dependsOn(host));
    List<Object> parts = new ArrayList<>();
    parts.add(cone.stream().filter(host.outputs()::contains).toList());
    for (AppSnapshot member : cohort.members()) {
      parts.add(PolicyVerifier.policiesOn(member.definition().context().outputs(), host));
    }
    if (cone.contains(ClockPredicate.SUN.predicate()) || app.firstSolarTimer().isPresent()) {
      parts.add(located);
    }
    app.compiled().externNames().forEach(name -> parts.add(String.valueOf(externs.get(name))));
    for (Predicate predicate : cone) {
      host.database().statedFacts(predicate).stream()
          .filter(fact -> !host.envelope().covers(fact))
          .forEach(parts::add);
      // IRIS computes in another way, with the same signs.
      host.database()
          .rules()
          .rulesOf(predicate)
          .forEach(
              rule -> parts.add(List.of(rule.head(), rule.body(), isIris(rule.head().span()))));
    }
    host.constraints().assumed().stream()
        .filter(
            goal ->
                host.database().rules().beneath(goal.predicates()).stream()
                    .anyMatch(cone::contains))
        .forEach(goal -> parts.add(":- " + goal));
    for (Variability declared : host.envelope().declarations()) {
      if (declared.members().stream().anyMatch(member -> cone.contains(member.predicate()))) {
        parts.add(declared.count());
        declared.members().stream()
            .filter(member -> cone.contains(member.predicate()))
            .forEach(member -> parts.add(List.of(member, openings(member))));
      }
    }
    return parts;
  }

  private static boolean isIris(Span place) {
    return place.file().toLowerCase(Locale.ROOT).endsWith(".iris");
  }

  /** Two open columns are written alike, and may yet hold different kinds of value. */
  private static List<String> openings(Variability.Member member) {
    return member.slots().stream()
        .map(
            slot ->
                slot instanceof Variability.Open open ? open.numbers() + "/" + open.strings() : "")
        .toList();
  }
}
