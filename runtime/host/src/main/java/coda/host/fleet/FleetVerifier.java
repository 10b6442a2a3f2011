package coda.host.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.support.DeepStack;
import coda.support.text.SourceFiles;
import coda.vm.Coda;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.bundle.Bundle;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import coda.vm.supervision.Profile;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Verifies an app on the profiles of many hosts, in parallel. Profiles that agree on all that the
 * app reads share one verification.
 */
public final class FleetVerifier {
  /** The verdict on a profile, or that there is none because of an error. */
  public enum Outcome {
    VIABLE,
    REJECTED,
    UNDECIDED,
    ERROR
  }

  /**
   * The hosts that have one outcome for one reason.
   *
   * @param text the verdict or the error on the first of them, in full
   */
  public record Group(
      Outcome outcome, List<String> hosts, String text, List<Json.Fields> failures) {}

  private record Finding(
      Outcome outcome, String reason, Function<String, String> text, List<Json.Fields> failures) {}

  private final String name;
  private final Program program;
  private final Supplier<Host.Builder> limits;
  private final Map<String, CompletableFuture<Finding>> cache = new ConcurrentHashMap<>();

  /** The apps that the hosts run, by their bundles' fingerprints. Most hosts run the same. */
  private final Map<String, Program> residents = new ConcurrentHashMap<>();

  /**
   * Creates a verifier for a program that is to be deployed under some name. {@code limits}
   * supplies a builder that has the limits of one verification.
   */
  public FleetVerifier(String name, Program program, Supplier<Host.Builder> limits) {
    this.name = name;
    this.program = program;
    this.limits = limits;
  }

  /** Returns how many verifications have been needed. */
  public int verifications() {
    return cache.size();
  }

  /**
   * Verifies the app on each host's profile, given by id. Returns the hosts grouped by outcome, the
   * largest group first.
   */
  public List<Group> verify(Map<String, byte[]> profiles) {
    List<String> ids = List.copyOf(profiles.keySet());
    Finding[] findings = new Finding[ids.size()];
    AtomicInteger next = new AtomicInteger();
    IntStream.range(0, Runtime.getRuntime().availableProcessors())
        .parallel()
        .forEach(
            core ->
                DeepStack.call(
                    () -> {
                      for (int i = next.getAndIncrement();
                          i < findings.length;
                          i = next.getAndIncrement()) {
                        findings[i] =
                            verifyOne(ids.get(i), requireNonNull(profiles.get(ids.get(i))));
                      }
                      return core;
                    }));
    return IntStream.range(0, findings.length)
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> findings[i].outcome + findings[i].reason,
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(
            alike -> {
              Finding first = findings[alike.get(0)];
              return new Group(
                  first.outcome,
                  alike.stream().map(ids::get).toList(),
                  first.text.apply(ids.get(alike.get(0))),
                  first.failures);
            })
        .sorted(Comparator.comparingInt(group -> -group.hosts.size()))
        .toList();
  }

  private Finding verifyOne(String id, byte[] published) {
    try {
      Profile.Case linked =
          ProfileJson.read(SourceFiles.decode("the profile of " + id, published))
              .link(name, program, limits.get(), this::compile);
      CompletableFuture<Finding> own = new CompletableFuture<>();
      CompletableFuture<Finding> known = cache.putIfAbsent(linked.cacheKey(), own);
      return (known != null
              ? known
              : own.completeAsync(() -> findingOf(linked.verdict().get()), Runnable::run))
          .join();
    } catch (DiagnosticException | CompletionException e) {
      if (!((e instanceof CompletionException ? e.getCause() : e)
          instanceof DiagnosticException error)) {
        throw e;
      }
      return new Finding(
          Outcome.ERROR,
          error.diagnostics().get(0).message(),
          host -> requireNonNull(error.getMessage()),
          error.diagnostics().stream().map(ResultJson::of).toList());
    }
  }

  private Program compile(Profile.Resident app) {
    return residents.computeIfAbsent(
        Bundle.fingerprint(app.bundle()), key -> Coda.open(app.bundle(), app.name()).orElseThrow());
  }

  private static Finding findingOf(Verdict verdict) {
    return new Finding(
        switch (verdict.outcome()) {
          case VIABLE -> Outcome.VIABLE;
          case REJECTED -> Outcome.REJECTED;
          case UNDECIDED -> Outcome.UNDECIDED;
        },
        reasonOf(verdict),
        host -> new Verdict(verdict.app(), host, verdict.failures(), List.of()).render(),
        verdict.failures().stream().map(ResultJson::of).toList());
  }

  /** Says in one line where an app fails, and why. */
  static String reasonOf(Verdict verdict) {
    return verdict.failures().stream()
        .map(
            failure ->
                failure.span()
                    + ": "
                    + failure.message()
                    + failure.reasons().stream()
                        .map(reason -> "; " + reason.explanation())
                        .distinct()
                        .collect(joining()))
        .collect(joining(". "));
  }
}
