package coda.cli.commands;

import static java.util.stream.Collectors.joining;

import coda.cli.console.SimulatedSession;
import coda.cli.report.ExitCode;
import coda.cli.report.JUnitReport;
import coda.cli.report.SessionReport;
import coda.cli.report.TestResult;
import coda.cli.report.Workspace;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "test", description = "Run scenarios, and say which cases none of them reached.")
public final class TestCommand extends Subcommand {
  /** A scenario that never ends would hold up all the others. */
  private static final long MAX_STEPS = 1_000_000_000;

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "A .scenario file, or a directory to search for them.")
  private List<String> paths = new ArrayList<>();

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also write the results as JUnit XML.")
  private @Nullable String junit;

  @Mixin private HostFlags limits = new HostFlags();

  /**
   * The cases by their real place, since each scenario compiles its app anew and may name it
   * differently.
   */
  private final Map<String, Span> cases = new LinkedHashMap<>();

  private final Set<String> reached = new HashSet<>();

  public TestCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    List<TestResult> results = new ArrayList<>();
    for (String scenario :
        paths.stream().flatMap(path -> find(path).stream()).distinct().toList()) {
      TestResult result = test(scenario);
      results.add(result);
      workspace.err().status("");
      workspace
          .out()
          .report(
              (result.passed() ? "passed: " : "failed: ")
                  + Escapes.visible(scenario)
                  + "\n"
                  + (result.passed() ? "" : result.messages()));
      workspace.out().flush();
    }
    long passed = results.stream().filter(TestResult::passed).count();
    workspace
        .out()
        .print(
            "\n"
                + Prose.count(results.size(), "scenario")
                + ": "
                + passed
                + " passed, "
                + (results.size() - passed)
                + " failed\n"
                + coverage());
    if (junit != null) {
      workspace.save(junit, JUnitReport.of(results), "a report", ".xml");
    }
    return results.stream().map(TestResult::exit).reduce(ExitCode.DONE, ExitCode::or);
  }

  private List<String> find(String name) {
    Path root = workspace.resolve(name);
    if (!Files.isDirectory(root)) {
      return List.of(name);
    }
    try (Stream<Path> files = Files.walk(root.resolve("."))) {
      List<String> found =
          files
              .filter(file -> file.toString().endsWith(".scenario"))
              .map(
                  file ->
                      Path.of(name)
                          .resolve(root.resolve(".").relativize(file))
                          .normalize()
                          .toString())
              .sorted()
              .toList();
      if (found.isEmpty()) {
        throw Workspace.fileError(
            name,
            "this directory has no .scenario file",
            "write one, or `save` one from `coda console`");
      }
      return found;
    } catch (IOException | UncheckedIOException e) {
      throw Workspace.fileError(
          name, "cannot search this directory: " + e.getMessage(), "check that it may be read");
    }
  }

  private TestResult test(String scenario) {
    long start = System.nanoTime();
    StringWriter messages = new StringWriter();
    SessionReport report = SessionReport.into(messages, workspace);
    SimulatedSession session =
        new SimulatedSession(
            new SimulatedSession.Setup(
                workspace.directory(),
                files -> limits.builder(files, workspace).maxSteps(MAX_STEPS),
                true),
            report);
    try {
      session.runScript(
          SourceFiles.read(
              workspace.resolve(scenario), scenario, ConsoleCommand.MAX_SCRIPT_MEGABYTES));
    } catch (DiagnosticException e) {
      report.refused(e);
    }
    session
        .coverage()
        .forEach(
            (goal, taken) -> {
              String place =
                  workspace.resolve(goal.file()).toAbsolutePath().normalize() + ":" + goal.start();
              cases.putIfAbsent(place, goal);
              reached.addAll(taken ? Set.of(place) : Set.of());
            });
    return new TestResult(
        scenario, report.exit, messages.toString(), Duration.ofNanos(System.nanoTime() - start));
  }

  private String coverage() {
    if (cases.isEmpty()) {
      return "";
    }
    return "cases reached: "
        + reached.size()
        + " of "
        + cases.size()
        + "\n"
        + cases.entrySet().stream()
            .filter(each -> !reached.contains(each.getKey()))
            .map(Map.Entry::getValue)
            .sorted(Comparator.comparing(Span::file).thenComparingInt(Span::start))
            .map(
                goal ->
                    Escapes.visible(
                            "  not reached: "
                                + goal
                                + ": "
                                + Prose.shortened(goal.text().replaceAll("\\s+", " "), 80))
                        + "\n")
            .collect(joining());
  }
}
