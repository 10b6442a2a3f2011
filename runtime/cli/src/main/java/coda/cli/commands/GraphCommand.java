package coda.cli.commands;

import coda.analysis.graph.GraphDot;
import coda.analysis.graph.GraphJson;
import coda.analysis.graph.GraphSvg;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import coda.vm.Host;
import coda.vm.Program;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "graph", description = "Draw the contexts that an app can reach on a host.")
public final class GraphCommand extends AppCommand {
  enum Format {
    SVG,
    DOT,
    JSON,
    TABLE
  }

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

  public GraphCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run(Program program, Host host) {
    int limit = (int) Math.min(maxNodes, Integer.MAX_VALUE);
    String text =
        switch (format != null ? format : formatOfOutput()) {
          case SVG -> GraphSvg.of(host.graph(program, limit));
          case DOT -> GraphDot.of(host.graph(program, limit));
          case JSON -> Escapes.visibleJson(GraphJson.of(host.graph(program, limit)));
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
