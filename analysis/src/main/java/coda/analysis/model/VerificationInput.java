package coda.analysis.model;

import coda.context.host.HostContext;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.lang.CompiledApp;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What is verified.
 *
 * @param facts the app's own as they are now, with the memory of its literals over time
 * @param started whether its start has committed, and so will not run again
 * @param past is present if it, or a version that it replaces, has run on this host
 */
public record VerificationInput(
    CompiledApp app, HostContext host, List<Fact> facts, boolean started, Optional<AppPast> past) {
  /** Makes the input for an app of whose past nothing more is known. */
  public VerificationInput(CompiledApp app, HostContext host, List<Fact> facts, boolean started) {
    this(app, host, facts, started, Optional.empty());
  }

  /** Returns the column types of a predicate that the app sees. */
  public List<ColumnType> columnsOf(Predicate predicate) {
    return Stream.of(
            Stream.ofNullable(
                (predicate.isHidden() ? app.context().hidden() : app.context().own())
                    .get(predicate)),
            app.context().clauses().given().stream(),
            app.context().clauses().declarations().stream())
        .flatMap(each -> each)
        .filter(declared -> declared.predicate().equals(predicate))
        .findFirst()
        .orElseThrow()
        .columns();
  }
}
