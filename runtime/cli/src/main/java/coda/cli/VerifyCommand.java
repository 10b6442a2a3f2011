package coda.cli;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.vm.Host;
import coda.vm.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "verify", description = "Judge whether each app always adapts on each host.")
final class VerifyCommand extends Subcommand {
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
          HostLimits.HOST_HELP
              + " It may be repeated, and a directory is one host for each .dl file.")
  private List<String> hosts = new ArrayList<>();

  @Option(names = "--format", paramLabel = "text|json", description = "How to print verdicts.")
  private Format format = Format.TEXT;

  @Mixin private HostLimits limits = new HostLimits();

  /** An app or a host, read once, or the reason why it cannot be. */
  private record Input<T>(
      @Nullable String name, @Nullable T value, @Nullable DiagnosticException refusal) {}

  private Exit exit = Exit.DONE;
  private String gap = "";

  VerifyCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run() {
    List<Input<Host>> devices = new ArrayList<>();
    for (String name : expand(hosts, ".dl")) {
      devices.add(read(name, () -> limits.host(name, workspace)));
    }
    if (hosts.isEmpty()) {
      devices.add(read(null, () -> limits.host(null, workspace)));
    }
    for (String name : expand(apps, ".coda")) {
      Input<Program> app = read(name, () -> workspace.compile(name));
      devices.forEach(host -> judge(name, app, host));
    }
    return exit;
  }

  private List<String> expand(List<String> names, String extension) {
    return names.stream().flatMap(name -> workspace.expand(name, extension).stream()).toList();
  }

  private <T> Input<T> read(@Nullable String name, Supplier<T> reader) {
    try {
      return new Input<>(name, reader.get(), null);
    } catch (DiagnosticException e) {
      exit = exit.or(refuse(e));
      return new Input<>(name, null, e);
    }
  }

  private void judge(String name, Input<Program> app, Input<Host> host) {
    Program program = app.value;
    Host device = host.value;
    DiagnosticException refusal = app.refusal != null ? app.refusal : host.refusal;
    if (program != null && device != null) {
      Input<Verdict> verdict = read(name, () -> device.verify(program));
      if (verdict.value != null) {
        print(verdict.value, host.name);
      }
      refusal = verdict.refusal;
    }
    if (refusal != null && format == Format.JSON) {
      Json.line(workspace.out(), VerdictJson.of(name, host.name, refusal));
    }
  }

  private void print(Verdict verdict, @Nullable String host) {
    exit = exit.or(Exit.of(verdict));
    workspace.report(verdict.warnings());
    if (format == Format.JSON) {
      Json.line(workspace.out(), VerdictJson.of(verdict, host));
    } else {
      workspace.out().report(gap + verdict.render());
      gap = verdict.isViable() ? "" : "\n";
    }
  }
}
