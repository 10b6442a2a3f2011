package coda.cli.commands;

import coda.analysis.Verdict;
import coda.cli.console.AppNames;
import coda.cli.console.TraceReplayer;
import coda.cli.report.ExitCode;
import coda.cli.report.ProofSummary;
import coda.cli.report.Workspace;
import coda.context.Diagnostic;
import coda.lang.CompiledApp;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "verify", description = "Judge whether each app always adapts on each host.")
public final class VerifyCommand extends Subcommand {
  enum Format {
    TEXT,
    JSON
  }

  @Parameters(
      paramLabel = "APP",
      arity = "1..*",
      description = "A .coda file, or a directory of them.")
  private List<String> apps = new ArrayList<>();

  @Option(
      names = "--host",
      paramLabel = "H",
      description =
          HostFlags.HOST_HELP
              + " It may be repeated, and a directory is one host for each .dl or .iris file.")
  private List<String> hosts = new ArrayList<>();

  @Option(names = "--format", paramLabel = "text|json", description = "How to print verdicts.")
  private Format format = Format.TEXT;

  @Option(
      names = "--scenario",
      paramLabel = "FILE",
      description =
          "If the app is rejected, write how it fails as a script for `coda console --no-verify`.")
  private @Nullable String scenario;

  @Option(
      names = "--together",
      description = "Judge the apps as a deployment of them all does, against the host's policies.")
  private boolean together;

  @Option(
      names = "--call",
      paramLabel = "F",
      description = "Also judge every call of this top-level function. It may be repeated.")
  private List<String> calls = new ArrayList<>();

  @Mixin private HostFlags limits = new HostFlags();

  private ExitCode exit = ExitCode.DONE;
  private String gap = "";

  public VerifyCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    List<String> appFiles = workspace.apps(apps);
    List<Optional<String>> hostFiles =
        hosts.isEmpty()
            ? List.of(Optional.empty())
            : expand(hosts, ".dl", ".iris").stream().map(Optional::of).toList();
    boolean several = (together ? 1 : appFiles.size()) * hostFiles.size() > 1;
    if (several && scenario != null) {
      throw Workspace.fileError(
          scenario,
          "a scenario is for one app on one host",
          together ? "name one host" : "name one of each, or add --together");
    }
    boolean tabulates =
        several
            && !together
            && format == Format.TEXT
            && Stream.concat(apps.stream(), hosts.stream())
                .anyMatch(name -> Files.isDirectory(workspace.resolve(name)));
    List<ParallelVerifier.Pair> pairs = judge(appFiles, hostFiles, !tabulates);
    Set<Diagnostic> warned = new HashSet<>();

    for (ParallelVerifier.Pair pair : pairs) {
      exit = exit.or(pair.exit());
      pair.verdict()
          .ifPresent(
              verdict ->
                  workspace.report(
                      verdict.warnings().stream()
                          .filter(
                              warning ->
                                  !((several || pair.programs().size() > 1)
                                          && warning.code().equals(Verdict.DEAD_CASE))
                                      && warned.add(warning))
                          .toList()));
      if (format == Format.JSON) {
        Json.line(workspace.out().writer(), json(pair));
      } else if (!tabulates) {
        pair.verdict().ifPresent(verdict -> print(verdict, pair));
      }
    }
    if (!several && format == Format.TEXT) {
      pairs
          .get(0)
          .verdict()
          .filter(Verdict::isViable)
          .map(pairs.get(0).programs().size() > 1 ? ProofSummary::ofSeveral : ProofSummary::of)
          .ifPresent(workspace.out()::report);
    }
    if (tabulates) {
      workspace.out().report(CompatibilityTable.render(pairs, hostFiles.size()));
    }
    if (format == Format.TEXT) {
      pairs.stream()
          .filter(pair -> pair.verdict().filter(Verdict::isViable).isPresent())
          .flatMap(pair -> pair.programs().stream())
          .distinct()
          .filter(program -> !unchecked(program).isEmpty())
          .forEach(
              program ->
                  workspace
                      .out()
                      .report(ProofSummary.ofUnchecked(program.name(), unchecked(program))));
    }
    if (scenario != null) {
      saveScenario(scenario, pairs.get(0));
    }
    return exit;
  }

  private List<ParallelVerifier.Pair> judge(
      List<String> appFiles, List<Optional<String>> hostFiles, boolean replays) {
    if (together && appFiles.size() > 1) {
      JointVerifier joint = new JointVerifier(workspace, limits, appFiles, hostFiles, calls);
      workspace.report(List.copyOf(joint.diagnostics));
      return joint.pairs;
    }
    ParallelVerifier survey =
        new ParallelVerifier(workspace, limits, appFiles, hostFiles, calls, replays);
    workspace.report(survey.diagnostics);
    return survey.pairs;
  }

  /** Returns the functions of an app that is written to be called, if none of them was named. */
  private List<String> unchecked(Program program) {
    CompiledApp app = Internals.definition(program).compiled();
    List<String> functions = app.context().given().isEmpty() ? List.of() : app.functions().names();
    return Collections.disjoint(functions, calls) ? functions : List.of();
  }

  private Json.Fields json(ParallelVerifier.Pair pair) {
    Stream<Json.Fields> errors =
        pair.result().errors().stream()
            .filter(d -> d.severity() != Diagnostic.Severity.WARNING)
            .map(ResultJson::of);
    Stream<Json.Fields> failures =
        pair.verdict().stream().flatMap(verdict -> verdict.failures().stream()).map(ResultJson::of);
    return ResultJson.verdict(
            pair.app(),
            pair.host().orElse(null),
            pair.exit().verdict(),
            Stream.concat(errors, failures).toList())
        .and(
            pair.programs().size() > 1
                ? Json.strings("apps", List.copyOf(AppNames.of(pair.programs()).keySet()))
                : json -> {})
        .and(pair.verdict().map(ResultJson::proved).orElse(json -> {}))
        .and(
            unlessEmpty(
                "calls",
                pair.verdict().filter(Verdict::isViable).map(Verdict::calls).orElse(List.of())))
        .and(
            unlessEmpty(
                "unchecked",
                pair.programs().stream().flatMap(program -> unchecked(program).stream()).toList()));
  }

  private static Json.Fields unlessEmpty(String name, List<String> values) {
    return values.isEmpty() ? json -> {} : Json.strings(name, values);
  }

  private void saveScenario(String file, ParallelVerifier.Pair pair) {
    List<String> hostFiles = pair.host().map(workspace::split).orElse(List.of());
    pair.verdict()
        .flatMap(
            verdict ->
                TraceReplayer.scenario(
                    verdict,
                    pair.programs(),
                    ParallelVerifier.setup(workspace, limits),
                    hostFiles,
                    file))
        .ifPresent(text -> workspace.save(file, text, "a scenario", ".scenario"));
  }

  private List<String> expand(List<String> names, String... extensions) {
    return names.stream()
        .flatMap(name -> workspace.expand(name, List.of(extensions)).stream())
        .toList();
  }

  private void print(Verdict verdict, ParallelVerifier.Pair pair) {
    boolean several = pair.programs().size() > 1;
    workspace
        .out()
        .report(
            gap
                + (several && verdict.isViable()
                    ? Escapes.visible(
                            "viable: "
                                + verdict.app()
                                + " can run together on "
                                + verdict.host()
                                + (verdict.calls().isEmpty()
                                    ? ""
                                    : ", with every call of "
                                        + Prose.list(
                                            verdict.calls().stream()
                                                .map(name -> "`" + name + "`")
                                                .toList(),
                                            "and")))
                        + "\n"
                    : verdict.render()));
    gap = verdict.isViable() ? "" : "\n";
  }
}
