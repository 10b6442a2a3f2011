package coda.cli;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.engine.PreparedGoal;
import coda.context.host.HostContext;
import coda.context.host.HostFiles;
import coda.context.host.Query;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Answer a goal over Datalog files.")
final class QueryCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Files that are one program together.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--goal",
      paramLabel = "G",
      description = "The goal. With none, each ?- in the files is answered.")
  private @Nullable String goal;

  @Option(names = "--count", description = "Print only the number of answers.")
  private boolean count;

  @Option(names = "--format", paramLabel = "text|json|csv", description = "How to print answers.")
  private AnswerFormat format = AnswerFormat.TEXT;

  @Mixin private FactLimit facts = new FactLimit();

  QueryCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run() {
    Query asked = goal == null ? null : Query.parse(new Source("--goal", goal));
    List<Supplier<Source>> sources = new ArrayList<>();
    for (String given : files) {
      workspace
          .split(given)
          .forEach(name -> sources.add(() -> HostFiles.read(workspace.resolve(name), name)));
    }
    HostContext base = HostFiles.load(sources, facts.value);
    List<Query> queries =
        asked != null ? List.of(asked) : base.queries().stream().map(Query::of).toList();
    if (queries.isEmpty()) {
      throw Workspace.fileError(
          files.get(0), "there is no goal to answer", "pass --goal, or add a `?-` clause");
    }
    for (Query query : queries) {
      warnOfUnknownPredicates(query, base);
      PreparedGoal prepared = query.prepare(base.database());
      if (count) {
        format.printCount(query, prepared.count(), workspace.out());
      } else {
        format.print(query, prepared.answers(List.of()), workspace.out());
      }
    }
    return Exit.DONE;
  }

  private void warnOfUnknownPredicates(Query query, HostContext base) {
    Set<Predicate> known = base.definitions().keySet();
    for (Literal.Match match : query.goal().matches()) {
      Predicate predicate = match.atom().predicate();
      if (!known.contains(predicate)) {
        String message = "no fact or rule defines " + predicate + ", so it is empty";
        workspace.report(
            List.of(
                Diagnostic.warning(
                    "unknown-predicate",
                    match.span(),
                    message,
                    predicate.suggest(known, "check the files"))));
      }
    }
  }
}
