package coda.cli.commands;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.cli.console.SimulatedSession;
import coda.cli.console.TraceReplayer;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.support.DeepStack;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.runtime.AppSnapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Verifies each of some apps on each of some hosts, in parallel. Each app is compiled once, and the
 * order of the results does not depend on timing.
 */
public final class ParallelVerifier {
  /** What some work gave: a value, or the reason why there is none. */
  record Attempt<T>(Optional<T> value, Optional<DiagnosticException> refusal) {
    static <T> Attempt<T> of(Supplier<T> work) {
      try {
        return new Attempt<>(Optional.of(work.get()), Optional.empty());
      } catch (DiagnosticException e) {
        return new Attempt<>(Optional.empty(), Optional.of(e));
      }
    }

    T get() {
      return value.orElseThrow(refusal::orElseThrow);
    }

    List<Diagnostic> errors() {
      return refusal.map(DiagnosticException::diagnostics).orElse(List.of());
    }
  }

  /**
   * One app, or several together, on one host. That has no name if it is the empty one.
   *
   * @param programs is empty if they do not compile
   */
  public record Pair(
      String app, List<Program> programs, Optional<String> host, Attempt<Verdict> result) {
    public Optional<Verdict> verdict() {
      return result.value;
    }

    public ExitCode exit() {
      return result
          .value
          .map(ExitCode::of)
          .orElseGet(() -> ExitCode.of(result.refusal.orElseThrow()));
    }
  }

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** By app, and for each by host. */
  final List<Pair> pairs;

  /** What is wrong or doubtful in the files, each thing once. */
  final List<Diagnostic> diagnostics = new ArrayList<>();

  ParallelVerifier(
      Workspace workspace,
      HostFlags limits,
      List<String> apps,
      List<Optional<String>> hosts,
      List<String> calls,
      boolean replays) {
    List<Attempt<Compilation>> compiled =
        inParallel(
            apps.size(),
            i -> Attempt.of(() -> Coda.compile(workspace.resolve(apps.get(i)), apps.get(i))));
    // A host verifies one app at a time. With fewer hosts than cores, the apps are split into
    // shares, and each share gets its own copy of the host.
    int shares = Math.min(apps.size(), (CORES + hosts.size() - 1) / hosts.size());
    Pair[] results = new Pair[apps.size() * hosts.size()];
    AtomicInteger done = new AtomicInteger();
    List<List<Diagnostic>> ofHosts =
        inParallel(
            hosts.size() * shares,
            task -> {
              Optional<String> name = hosts.get(task / shares);
              Attempt<Host> host =
                  Attempt.of(() -> limits.builder(name.orElse(null), workspace).build());
              for (int app = task % shares; app < apps.size(); app += shares) {
                Attempt<Compilation> compilation = compiled.get(app);
                results[app * hosts.size() + task / shares] =
                    new Pair(
                        apps.get(app),
                        Attempt.of(() -> compilation.get().orElseThrow()).value.stream().toList(),
                        name,
                        Attempt.of(
                            () -> {
                              Program program = compilation.get().orElseThrow();
                              Verdict verdict =
                                  Internals.runtime(host.get())
                                      .verify(
                                          AppSnapshot.initial(
                                              Internals.definition(program).withCalls(calls)));
                              return replays
                                  ? TraceReplayer.confirm(
                                      verdict,
                                      List.of(program),
                                      setup(workspace, limits),
                                      name.map(workspace::split).orElse(List.of()))
                                  : verdict;
                            }));
                if (done.incrementAndGet() % 16 == 0) {
                  workspace.err().status("verified " + done.get() + " of " + results.length);
                }
              }
              return host.value.map(Host::warnings).orElseGet(host::errors);
            });
    this.pairs = List.of(results);
    Set<String> seen = new HashSet<>();
    Stream.of(
            ofHosts.stream(),
            compiled.stream()
                .map(app -> app.value.map(Compilation::diagnostics).orElseGet(app::errors)),
            pairs.stream().map(pair -> pair.result.errors()))
        .flatMap(lists -> lists.flatMap(List::stream))
        .filter(diagnostic -> seen.add(diagnostic.render()))
        .forEach(diagnostics::add);
  }

  static SimulatedSession.Setup setup(Workspace workspace, HostFlags limits) {
    return new SimulatedSession.Setup(
        workspace.directory(), files -> limits.builder(files, workspace), false);
  }

  /** Runs numbered tasks on one deep stack for each core, and returns their results in order. */
  private static <T> List<T> inParallel(int count, IntFunction<T> task) {
    Map<Integer, T> results = new ConcurrentHashMap<>();
    AtomicInteger next = new AtomicInteger();
    Runnable worker =
        () ->
            DeepStack.call(
                () -> {
                  for (int i; (i = next.getAndIncrement()) < count; ) {
                    results.put(i, task.apply(i));
                  }
                  return count;
                });
    List<CompletableFuture<Void>> others =
        IntStream.range(1, Math.min(CORES, count))
            .mapToObj(i -> CompletableFuture.runAsync(worker, work -> new Thread(work).start()))
            .toList();
    worker.run();
    others.forEach(CompletableFuture::join);
    return IntStream.range(0, count).mapToObj(i -> requireNonNull(results.get(i))).toList();
  }
}
