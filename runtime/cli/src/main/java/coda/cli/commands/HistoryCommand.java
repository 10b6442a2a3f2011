package coda.cli.commands;

import coda.cli.remote.HistoryText;
import coda.cli.remote.HostClient;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.vm.json.JsonValue;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "history", description = "Show what has happened on a host, or why one thing did.")
public final class HistoryCommand extends Subcommand {
  private static final int LONGEST_PAGE = 1000;

  @Parameters(
      paramLabel = "ABOUT",
      arity = "0..1",
      description = "Show only what is about a device, a room, a fact, or parts of names.")
  private @Nullable String about;

  @Option(
      names = "--why",
      paramLabel = "FACT|ID",
      description =
          "Show the causes and effects of an entry, or of the one that last made a fact hold.")
  private @Nullable String why;

  @Option(names = "--app", paramLabel = "NAME", description = "Only this app's entries.")
  private @Nullable String app;

  @Option(
      names = "--kind",
      paramLabel = "KINDS",
      description = "Only these, such as output,command.")
  private @Nullable String kinds;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "From a time such as 2026-01-05T03:00, or from how long ago, such as 12h.")
  private @Nullable String since;

  @Option(names = "--until", paramLabel = "TIME", description = "Up to such a time.")
  private @Nullable String until;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "Show the last N entries (default: 50).")
  private int limit = 50;

  @Option(names = "--format", paramLabel = "text|json", description = "How to print them.")
  private VerifyCommand.Format format = VerifyCommand.Format.TEXT;

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public HistoryCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    require(limit > 0, "--limit takes a number above 0");
    require(
        why == null || (about == null && kinds == null && since == null),
        "--why goes with --app and --until, but with no other filter");
    HostClient client = connection.client(workspace);
    Map<String, @Nullable String> parameters = new LinkedHashMap<>();
    parameters.put("app", app);
    parameters.put("until", zoned(until));
    if (why == null) {
      list(client, parameters);
      return ExitCode.DONE;
    }
    parameters.put("fact", why);
    JsonValue chain =
        why.matches("\\d+")
            ? client.history("/" + why, Map.of())
            : client.history("/why", parameters);
    workspace
        .out()
        .print(
            format == VerifyCommand.Format.JSON
                ? chain.span().text() + "\n"
                : HistoryText.chain(chain));
    return ExitCode.DONE;
  }

  /** Prints the last entries, the oldest first. */
  private void list(HostClient client, Map<String, @Nullable String> parameters) {
    parameters.put("about", about);
    parameters.put("kind", kinds);
    parameters.put("since", zoned(since));
    List<JsonValue> entries = new ArrayList<>();
    String next;
    do {
      parameters.put("limit", Integer.toString(Math.min(LONGEST_PAGE, limit - entries.size())));
      JsonValue page = client.history("", parameters);
      entries.addAll(page.items("entries"));
      next = page.field("next").map(id -> id.span().text()).orElse(null);
      parameters.put("before", next);
    } while (next != null && entries.size() < limit);
    Collections.reverse(entries);
    if (format == VerifyCommand.Format.JSON) {
      entries.forEach(entry -> workspace.out().print(entry.span().text() + "\n"));
    } else {
      workspace
          .out()
          .print(
              entries.isEmpty() ? "the history has no such entry\n" : HistoryText.table(entries));
    }
    if (next != null) {
      workspace.complain("there are earlier entries; a greater --limit shows them\n");
    }
  }

  /** Puts a date or a time that names no zone in the local one. The host judges all else. */
  private static @Nullable String zoned(@Nullable String time) {
    if (time == null) {
      return null;
    }
    try {
      String written = time.replace(' ', 'T');
      LocalDateTime local =
          written.contains("T")
              ? LocalDateTime.parse(written)
              : LocalDate.parse(written).atStartOfDay();
      return local.atZone(ZoneId.systemDefault()).toInstant().toString();
    } catch (DateTimeParseException notLocal) {
      return time;
    }
  }
}
