package coda.cli.commands;

import coda.cli.report.AnswerFormat;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.context.Source;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.explain.Explainer;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostLoader;
import coda.context.host.Query;
import coda.context.syntax.Watch;
import coda.context.time.Memory;
import coda.context.time.Question;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Answer a goal over Datalog files.")
public final class QueryCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Files that are one program together: .dl, .iris, .csv, .tsv or .json. To pick columns by name, write lamp.csv#room+watts.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--goal",
      paramLabel = "G",
      description = "The goal. With none, each ?- in the files is answered.")
  private @Nullable String goal;

  @Option(names = "--count", description = "Print only the number of answers.")
  private boolean count;

  @Option(names = "--why", description = "Print the shortest proof of each answer.")
  private boolean why;

  @Option(names = "--why-not", description = "Print what stops a goal that has no answer.")
  private boolean whyNot;

  @Mixin private HeaderFlags headers = new HeaderFlags();

  @Option(names = "--format", paramLabel = "text|json|csv", description = "How to print answers.")
  private AnswerFormat format = AnswerFormat.TEXT;

  @Mixin private FactLimitFlag facts = new FactLimitFlag();

  @Mixin private SiteFlags site = new SiteFlags();

  public QueryCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    if ((why || whyNot) && (count || format == AnswerFormat.CSV)) {
      throw Workspace.fileError(
          why ? "--why" : "--why-not",
          "an explanation is a tree, not a count or a table",
          "leave out " + (count ? "--count" : "--format csv"));
    }
    List<HostFile> sources =
        files.stream()
            .flatMap(given -> workspace.split(given).stream())
            .map(name -> HostFile.at(workspace.resolve(name), name, headers.of(name, workspace)))
            .toList();
    Query asked = goal == null ? null : parse(new Source("--goal", goal), sources);
    HostContext base = HostLoader.load(sources, facts.value);
    if (base.clock().isImported()) {
      base.clock().connect(InstantSource.fixed(Instant.now()), site.real());
    }
    workspace.report(base.warnings());
    List<Query> queries =
        asked != null
            ? List.of(asked.in(base.scope(null)))
            : base.queries().stream().map(Query::of).toList();
    if (queries.isEmpty()) {
      throw Workspace.fileError(
          files.get(0), "there is no goal to answer", "pass --goal, or add a `?-` clause");
    }
    // No time has passed: this is the first rest of all that the files and the goal watch.
    Database database = base.database();
    List<Memory> memories =
        List.of(
            new Memory(database, base.watches()),
            new Memory(database, asked == null ? List.of() : Watch.of(List.of(asked.goal()))));
    memories.forEach(memory -> memory.sample(0));
    for (Query query : queries) {
      workspace.report(query.unknownPredicates(base.definitions().keySet()));
      try (Question question =
          new Question(query.goal(), database, predicate -> database, memories, 0)) {
        answer(query, question, base);
      }
    }
    return ExitCode.DONE;
  }

  private void answer(Query query, Question question, HostContext base) {
    PreparedGoal prepared = query.prepare(question.database());
    if (why || whyNot) {
      format.print(
          query,
          Explainer.explain(
              question.database(), query.goal(), query.variables(), base::placesOf, question),
          workspace.out());
    } else if (count) {
      format.printCount(query, prepared.count(), workspace.out());
    } else {
      format.print(query, prepared.answers(List.of()), workspace.out());
    }
  }

  private static Query parse(Source goal, List<HostFile> files) {
    return files.stream().anyMatch(HostFile::isIris) ? Query.parseForIris(goal) : Query.parse(goal);
  }
}
