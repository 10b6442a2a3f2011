package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.host.HostContext;
import coda.context.syntax.ColumnType;
import coda.context.syntax.PredicateDeclaration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks that what one app publishes fits the {@code system} declaration with which another reads
 * it. The host's shapes may leave a column open, so they do not settle that.
 */
final class OutputTypes {
  private OutputTypes() {}

  /**
   * Throws {@link DiagnosticException} if a newcomer does not fit a loaded app, or another
   * newcomer.
   */
  static void check(List<AppSnapshot> newcomers, AppRegistry apps, HostContext host) {
    if (host.outputs().isEmpty()) {
      return;
    }
    Set<AppInstance> replaced = new HashSet<>();
    newcomers.forEach(app -> app.origin().ifPresent(replaced::add));
    List<AppDefinition> earlier = new ArrayList<>();
    for (AppSnapshot newcomer : newcomers) {
      AppDefinition app = newcomer.definition();
      Set<AppInstance> loaded = AppRegistry.inTurn();
      app.context().system().forEach(read -> loaded.addAll(apps.publishing(read)));
      app.context().outputs().forEach(output -> loaded.addAll(apps.reading(Set.of(output))));
      Stream.concat(
              loaded.stream()
                  .filter(each -> each.isAlive() && !replaced.contains(each))
                  .map(AppInstance::definition),
              earlier.stream())
          .forEach(other -> check(app, other));
      earlier.add(app);
    }
  }

  static void check(AppDefinition newcomer, AppDefinition other) {
    check(newcomer, other, true);
    check(other, newcomer, false);
  }

  private static void check(
      AppDefinition publisher, AppDefinition reader, boolean blamesPublisher) {
    for (PredicateDeclaration output : publisher.context().clauses().outputs()) {
      for (PredicateDeclaration read : reader.context().clauses().declarations()) {
        if (output.predicate().equals(read.predicate()) && !fits(output, read)) {
          throw new DiagnosticException(
              Diagnostic.error(
                      "host-type",
                      (blamesPublisher ? output : read).span(),
                      "`output %s` of %s does not fit `system %s` of %s"
                          .formatted(output, publisher.name(), read, reader.name()),
                      "declare the same types in both apps")
                  .withNote((blamesPublisher ? read : output).span(), "declared here"));
        }
      }
    }
  }

  private static boolean fits(PredicateDeclaration output, PredicateDeclaration read) {
    return IntStream.range(0, output.columns().size())
        .allMatch(
            i ->
                output.columns().get(i) == read.columns().get(i)
                    || (output.columns().get(i) == ColumnType.INT
                        && read.columns().get(i) == ColumnType.FLOAT));
  }
}
