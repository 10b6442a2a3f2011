package coda.vm.supervision;

import static java.util.stream.Collectors.joining;

import coda.analysis.Verdict;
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
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.bundle.Bundle;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.HostConfig;
import java.nio.charset.StandardCharsets;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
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
    List<HostFile> files, List<Fact> flipped, Map<String, String> externs, boolean located) {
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
   * @param limits gives the limits to verify under
   * @throws DiagnosticException if the files are wrong, or do not fit the program
   */
  public Case link(Program program, Host.Builder limits) {
    externs.forEach((name, type) -> limits.extern(name, type, arguments -> null));
    HostConfig config = Internals.config(limits);
    HostContext context = HostLoader.load(files, config.maxDerivedFacts()).toggle(flipped);
    Site site = new Site(Site.DEFAULT.zone(), located ? new Coordinates(0, 0) : null);
    context.clock().connect(InstantSource.fixed(site.virtualStart()), site);
    AppVerifier verifier = new AppVerifier(config, context);
    AppDefinition app = Internals.definition(program);
    verifier.link(app);
    return new Case(cacheKey(app, context), () -> verifier.verifyAlone(AppSnapshot.initial(app)));
  }

  /** Where the host stands inside its envelope is left out, since a verdict is for all of it. */
  private String cacheKey(AppDefinition app, HostContext host) {
    Set<Predicate> cone = new TreeSet<>(host.coneOfInfluence(app.context().system()));
    List<Object> parts = new ArrayList<>();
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
    return Bundle.fingerprint(
        parts.stream()
            .map(Object::toString)
            .collect(joining("\n"))
            .getBytes(StandardCharsets.UTF_8));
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
