package coda.cli.commands;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.verify.PolicyVerifier;
import coda.cli.commands.ParallelVerifier.Attempt;
import coda.cli.commands.ParallelVerifier.Pair;
import coda.cli.console.AppNames;
import coda.cli.console.TraceReplayer;
import coda.cli.report.Workspace;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.support.Prose;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppSnapshot;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Verifies some apps together on each of some hosts, as a deployment of them all does. */
final class JointVerifier {
  /**
   * For each host, one for each app that is not viable alone, and one for the apps together unless
   * that has nothing to add.
   */
  final List<Pair> pairs = new ArrayList<>();

  /** What is wrong or doubtful in the files, each thing once. */
  final Set<Diagnostic> diagnostics = new LinkedHashSet<>();

  private final Workspace workspace;
  private final HostFlags limits;
  private final String files;
  private final List<String> calls;

  JointVerifier(
      Workspace workspace,
      HostFlags limits,
      List<String> apps,
      List<Optional<String>> hosts,
      List<String> calls) {
    this.calls = calls;
    this.workspace = workspace;
    this.limits = limits;
    this.files = String.join(",", apps);
    List<Attempt<Program>> compiled =
        apps.stream().map(app -> Attempt.of(() -> compile(app))).toList();
    compiled.forEach(program -> diagnostics.addAll(program.errors()));
    for (Optional<String> host : hosts) {
      try {
        Host built = limits.builder(host.orElse(null), workspace).build();
        diagnostics.addAll(built.warnings());
        judge(AppNames.of(compiled.stream().map(Attempt::get).toList()), built, host);
      } catch (DiagnosticException e) {
        diagnostics.addAll(e.diagnostics());
        pairs.add(
            new Pair(files, List.of(), host, new Attempt<>(Optional.empty(), Optional.of(e))));
      }
    }
  }

  private Program compile(String file) {
    Compilation compilation = Coda.compile(workspace.resolve(file), file);
    diagnostics.addAll(compilation.diagnostics());
    return compilation.orElseThrow();
  }

  private void judge(NavigableMap<String, Program> apps, Host host, Optional<String> hostName) {
    List<Program> programs = List.copyOf(apps.values());
    List<Verdict> verdicts =
        Internals.runtime(host)
            .verifyTogether(
                apps.entrySet().stream()
                    .map(
                        app ->
                            AppSnapshot.initial(
                                new AppDefinition(
                                        Internals.definition(app.getValue()).compiled(),
                                        app.getKey())
                                    .withCalls(callsOf(app.getValue(), programs))))
                    .toList());
    Set<Failure> seen = new HashSet<>();
    Set<Failure> joint = new LinkedHashSet<>();
    verdicts.stream()
        .flatMap(verdict -> verdict.failures().stream())
        .filter(failure -> !seen.add(failure) || failure.apps().size() > 1)
        .forEach(joint::add);
    for (int i = 0; i < verdicts.size(); i++) {
      Verdict verdict = verdicts.get(i);
      String file = programs.get(i).name();
      if (!joint.containsAll(verdict.failures())) {
        add(
            file,
            List.of(programs.get(i)),
            hostName,
            new Verdict(file, verdict.host(), verdict.failures(), verdict.warnings()));
      }
    }
    if (!joint.isEmpty() || seen.isEmpty()) {
      Set<String> involved =
          joint.stream()
              .flatMap(failure -> failure.apps().stream())
              .collect(Collectors.toCollection(TreeSet::new));
      add(
          files,
          programs,
          hostName,
          new Verdict(
              Prose.abridged(involved.isEmpty() ? apps.keySet() : involved, 10, "and"),
              verdicts.get(0).host(),
              List.copyOf(joint),
              verdicts.stream().flatMap(verdict -> verdict.warnings().stream()).toList(),
              joint.isEmpty() ? proved(verdicts, programs, host) : Map.of(),
              calls.stream().distinct().sorted().toList()));
    }
  }

  /**
   * Returns the functions to verify in one of some apps. One that none has is an error in the
   * first.
   */
  private List<String> callsOf(Program app, List<Program> all) {
    return calls.stream()
        .filter(name -> defines(app, name) || all.stream().noneMatch(each -> defines(each, name)))
        .toList();
  }

  private static boolean defines(Program app, String function) {
    return Internals.definition(app).compiled().functions().has(function);
  }

  /** Adds up the counts of the apps, but counts once a policy that several bear on. */
  private static Map<Verdict.Proved, Integer> proved(
      List<Verdict> verdicts, List<Program> programs, Host host) {
    Map<Verdict.Proved, Integer> total = new EnumMap<>(Verdict.Proved.class);
    verdicts.forEach(
        verdict ->
            verdict.proved().forEach((kind, count) -> total.merge(kind, count, Integer::sum)));
    total.computeIfPresent(
        Verdict.Proved.POLICIES,
        (kind, sum) ->
            PolicyVerifier.policiesOn(
                    programs.stream()
                        .flatMap(
                            program -> Internals.definition(program).context().outputs().stream())
                        .collect(Collectors.toSet()),
                    Internals.runtime(host).context())
                .size());
    return total;
  }

  private void add(String app, List<Program> programs, Optional<String> host, Verdict verdict) {
    List<String> hostFiles = host.map(workspace::split).orElse(List.of());
    pairs.add(
        new Pair(
            app,
            programs,
            host,
            Attempt.of(
                () ->
                    TraceReplayer.confirm(
                        verdict, programs, ParallelVerifier.setup(workspace, limits), hostFiles))));
  }
}
