package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Clauses;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Variability;
import coda.context.syntax.VariabilityRule;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Instantiates a host's {@code volatile} and {@code oneof} clauses with the present answers of
 * their bodies. The result is kept until those answers change, whoever changes the facts.
 */
final class EnvelopeGrounder {
  private static final int MAX_ANSWERS = 100_000;

  private final Database database;

  /** The facts of the host's files. They decide what a {@code _} is, and which values are stray. */
  private final Database written;

  private final OpenColumns openColumns;
  private final List<VariabilityRule> clauses = new ArrayList<>();

  /** The bodies of the clauses that have one, in order. */
  private final List<PreparedGoal> bodies = new ArrayList<>();

  /** The patterns of the facts that the bodies depend on. */
  private final PatternIndex<Boolean> read = new PatternIndex<>();

  private List<List<List<Constant>>> answers;
  private GroundEnvelope ground;

  /** Takes a database that has just the facts of the host's files. */
  EnvelopeGrounder(Clauses host, Database database) {
    this.database = database;
    this.written =
        host.envelope().stream().anyMatch(VariabilityRule::hasBody)
            ? copyOfDeclared(host, database)
            : database;
    this.openColumns = new OpenColumns(host, written);
    for (VariabilityRule clause : host.envelope()) {
      clauses.add(clause.withPattern(openColumns.narrow(clause.pattern())));
      if (clause.hasBody()) {
        bodies.add(database.prepare(clause.body(), clause.variables()));
      }
      clause.body().matches().stream()
          .flatMap(match -> database.rules().atomsBeneath(match.atom()).stream())
          .forEach(atom -> read.add(Variability.Member.of(atom), true));
    }
    this.answers = presentAnswers();
    this.ground = instantiate(answers);
  }

  /** Copies the stated facts of the envelope's predicates. */
  private static Database copyOfDeclared(Clauses host, Database database) {
    Database copy = new Database(List.of(), database.maxDerived());
    host.envelope().stream()
        .flatMap(clause -> clause.pattern().members().stream())
        .map(Variability.Member::predicate)
        .distinct()
        .forEach(predicate -> database.statedFacts(predicate).forEach(copy::tell));
    return copy;
  }

  /** Tells whether the answers of a body may depend on a fact. */
  boolean reads(Fact fact) {
    return read.anyMatching(fact, value -> true);
  }

  /**
   * Returns the envelope for the present facts. It is the same object while the answers are equal.
   *
   * @throws DiagnosticException if a body overflows, or has too many answers
   */
  GroundEnvelope current() {
    if (!bodies.isEmpty()) {
      List<List<List<Constant>>> now = presentAnswers();
      if (!now.equals(answers)) {
        ground = instantiate(now);
      }
      answers = now;
    }
    return ground;
  }

  private List<List<List<Constant>>> presentAnswers() {
    return bodies.stream().map(body -> body.answers(List.of())).toList();
  }

  private GroundEnvelope instantiate(List<List<List<Constant>>> answersOfBodies) {
    List<Variability> declarations = new ArrayList<>();
    Iterator<List<List<Constant>>> remaining = answersOfBodies.iterator();
    for (VariabilityRule clause : clauses) {
      if (clause.hasBody()) {
        List<List<Constant>> rows = remaining.next();
        checkSize(clause, rows.size());
        rows.forEach(row -> declarations.add(openColumns.narrowByFacts(clause.instance(row))));
      } else {
        declarations.add(clause.pattern());
      }
    }
    return new GroundEnvelope(declarations, database, written);
  }

  private static void checkSize(VariabilityRule clause, int answers) {
    if (answers > MAX_ANSWERS) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "too-many-facts",
              clause.body().span(),
              "this body has more than the limit of " + Prose.count(MAX_ANSWERS, "answer"),
              "narrow it, or write `_` in place of a variable"));
    }
  }
}
