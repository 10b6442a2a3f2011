package coda.cli.commands;

import coda.analysis.EvolutionGraph;
import coda.analysis.graph.GraphDot;
import coda.analysis.graph.GraphJson;
import coda.analysis.graph.GraphSvg;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "graph", description = "Draw the contexts that an app can reach on a host.")
public final class GraphCommand extends AppCommand {
  enum Format {
    SVG,
    DOT,
    JSON,
    TABLE
  }

  @Parameters(paramLabel = "APP", description = APP_HELP)
  private String app = "";

  @Option(
      names = "--format",
      paramLabel = "svg|dot|json|table",
      description = "The default goes by the name of the -o file, and is otherwise svg.")
  private @Nullable Format format;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to a file.")
  private @Nullable String output;

  @Option(
      names = "--max-nodes",
      paramLabel = "N",
      converter = PositiveConverters.Count.class,
      description = "The limit on nodes (default: 10000).")
  private long maxNodes = 10_000;

  @Option(
      names = "--rest",
      description = "Draw only the states at rest, with an edge for each step from outside.")
  private boolean atRest;

  public GraphCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  List<String> apps() {
    return List.of(app);
  }

  @Override
  ExitCode run(List<Program> programs, Host host) {
    Program program = programs.get(0);
    int limit = (int) Math.min(maxNodes, Integer.MAX_VALUE);
    Format chosen = format != null ? format : formatOfOutput();
    require(!atRest || chosen != Format.TABLE, "--rest draws a graph, and has no table");
    Supplier<EvolutionGraph> graph =
        () -> atRest ? Internals.restGraph(host, program, limit) : host.graph(program, limit);
    String text =
        switch (chosen) {
          case SVG -> GraphSvg.of(graph.get());
          case DOT -> GraphDot.of(graph.get());
          case JSON -> Escapes.visibleJson(GraphJson.of(graph.get()));
          case TABLE -> host.table(program, limit);
        };
    workspace.err().status("");
    if (output == null) {
      workspace.out().print(text);
    } else {
      workspace.save(output, text, "a graph", ".svg, .dot or .json");
    }
    return ExitCode.DONE;
  }

  private Format formatOfOutput() {
    String name = output == null ? "" : output.toUpperCase(Locale.ROOT);
    return Arrays.stream(Format.values())
        .filter(f -> name.endsWith("." + f))
        .findFirst()
        .orElse(Format.SVG);
  }
}
