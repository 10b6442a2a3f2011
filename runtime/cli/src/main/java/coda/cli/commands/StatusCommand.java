package coda.cli.commands;

import coda.cli.remote.HostClient;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "status",
    description =
        "Show the apps and outputs of a host, or one app with the reason for its state in full.")
public final class StatusCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", arity = "0..1", description = "An app's name.")
  private @Nullable String name;

  @Option(names = "--format", paramLabel = "text|json", description = "How to print them.")
  private VerifyCommand.Format format = VerifyCommand.Format.TEXT;

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public StatusCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    HostClient client = connection.client(workspace);
    JsonValue answer = client.status(name);
    List<JsonValue> apps = name == null ? answer.items() : List.of(answer);
    if (format == VerifyCommand.Format.JSON) {
      apps.forEach(app -> workspace.out().print(app.span().text() + "\n"));
    } else if (apps.isEmpty()) {
      workspace.out().print("no app is deployed\n");
    } else {
      workspace
          .out()
          .print(
              Prose.table(
                  Stream.concat(
                          Stream.of(List.of("app", "state", "errors", "reason")),
                          apps.stream()
                              .map(
                                  app ->
                                      List.of(
                                          app.required("name").string(),
                                          stateOf(app),
                                          app.required("errors").span().text(),
                                          app.string("reason").orElse(""))))
                      .toList()));
      answer
          .string("text")
          .filter(text -> !text.isEmpty())
          .ifPresent(text -> workspace.out().report("\n" + Escapes.visibleLines(text)));
    }
    if (format == VerifyCommand.Format.TEXT) {
      showOutputs(client.outputs());
    }
    if (name == null) {
      client.hostStatus().ifPresent(this::showHost);
    }
    return ExitCode.DONE;
  }

  private static String stateOf(JsonValue app) {
    boolean isStopped = app.field("stopped").map(JsonValue::content).equals(Optional.of(true));
    return isStopped ? "stopped" : app.required("state").string();
  }

  /** For one app, only its own outputs are shown, though with all that publish them. */
  private void showOutputs(List<JsonValue> outputs) {
    List<List<String>> rows =
        outputs.stream()
            .filter(output -> name == null || output.strings("apps").contains(name))
            .map(
                output ->
                    List.of(
                        output.required("fact").string(),
                        String.join(", ", output.strings("apps"))))
            .toList();
    if (!rows.isEmpty()) {
      workspace
          .out()
          .print(
              "\n"
                  + Prose.table(
                      Stream.concat(Stream.of(List.of("output", "published by")), rows.stream())
                          .toList()));
    }
  }

  /**
   * As JSON, the standard output is a line for each app. So a link that is not up goes to the
   * standard error.
   */
  private void showHost(JsonValue host) {
    for (JsonValue link : host.items("links")) {
      // An older host has one link, and gives only the total.
      long unpublished =
          link.field("unpublished_events")
              .orElseGet(() -> host.required("unpublished_events"))
              .whole();
      String line =
          Escapes.visible(
                  link.required("address").string()
                      + ": "
                      + link.required("state").string()
                      + link.string("reason").map(reason -> ": " + reason).orElse("")
                      + (unpublished == 0
                          ? ""
                          : "; " + Prose.count(unpublished, "event") + " to publish"))
              + "\n";
      if (format == VerifyCommand.Format.TEXT) {
        workspace.out().print("\n" + line);
      } else if (link.string("reason").isPresent()) {
        workspace.complain(line);
      }
    }
    workspace.complain(Escapes.visibleLines(HostClient.warnings(host)));
  }
}
