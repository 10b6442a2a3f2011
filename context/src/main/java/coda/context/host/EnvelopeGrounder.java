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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Instantiates a host's {@code volatile} and {@code oneof} clauses with the answers of their
 * bodies. It compares the answers with the last ones whenever it is asked, so it does not matter
 * who has changed the facts. Only the declarations of answers that came or went are touched.
 */
final class EnvelopeGrounder {
  private static final int MAX_ANSWERS = 100_000;

  /** The declarations that have come since an earlier moment, and whether any have gone. */
  record Difference(List<Variability> added, boolean shrank) {
    boolean isEmpty() {
      return added.isEmpty() && !shrank;
    }
  }

  /** A clause with a body, and the answers for which it is instantiated. */
  private static final class Instances {
    final VariabilityRule clause;
    final PreparedGoal body;
    List<List<Constant>> answers = List.of();

    Instances(VariabilityRule clause, PreparedGoal body) {
      this.clause = clause;
      this.body = body;
    }
  }

  private final OpenColumns openColumns;
  private final GroundEnvelope ground;
  private final List<Instances> rules = new ArrayList<>();

  /** For each clause in order, what gives its declarations. */
  private final List<Supplier<Stream<Variability>>> clauses = new ArrayList<>();

  /** The declarations that no clause makes. */
  private final List<Variability> added = new ArrayList<>();

  /** The patterns of the facts that the bodies depend on. */
  private final PatternIndex<Boolean> read = new PatternIndex<>();

  /** Takes a database that has just the facts of the host's files. */
  EnvelopeGrounder(Clauses host, Database database) {
    // Those facts decide what a `_` is and which values are stray, also for later answers.
    Database written = copyOfDeclared(host, database);
    this.openColumns = new OpenColumns(host, written);
    this.ground = new GroundEnvelope(database, written);
    for (VariabilityRule clause : new LinkedHashSet<>(host.envelope())) {
      Variability pattern = openColumns.narrow(clause.pattern());
      if (clause.hasBody()) {
        Instances rule =
            new Instances(
                clause.withPattern(pattern), database.prepare(clause.body(), clause.variables()));
        rules.add(rule);
        clauses.add(() -> rule.answers.stream().map(answer -> instance(rule, answer)));
        clause.body().matches().stream()
            .flatMap(match -> database.rules().atomsBeneath(match.atom()).stream())
            .forEach(atom -> read.add(Variability.Member.of(atom), true));
      } else {
        ground.add(pattern);
        clauses.add(() -> Stream.of(pattern));
      }
    }
  }

  /** Adds a declaration that no clause makes. */
  void add(Variability declaration) {
    added.add(declaration);
    ground.add(declaration);
  }

  /** Takes back a declaration that was {@linkplain #add added}. */
  void remove(Variability declaration) {
    added.remove(declaration);
    ground.remove(declaration);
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
   * Returns the envelope for the present facts.
   *
   * @throws DiagnosticException if a body overflows, or has too many answers
   */
  GroundEnvelope current() {
    for (Instances rule : rules) {
      List<List<Constant>> now = rule.body.answers(List.of());
      checkSize(rule.clause, now.size());
      PreparedGoal.difference(
          rule.answers,
          now,
          gone -> ground.remove(instance(rule, gone)),
          come -> ground.add(instance(rule, come)));
      rule.answers = now;
    }
    return ground;
  }

  /** Returns the envelope as it was when it was last asked for. */
  GroundEnvelope last() {
    return ground;
  }

  /** Returns the present declarations, in the order of their clauses and then of the answers. */
  List<Variability> declared() {
    current();
    return Stream.concat(clauses.stream().flatMap(Supplier::get), added.stream()).toList();
  }

  /** Returns what later tells how the declarations differ from those of now. */
  Supplier<Difference> watch() {
    current();
    List<List<List<Constant>>> before = rules.stream().map(rule -> rule.answers).toList();
    return () -> {
      current();
      List<Variability> fresh = new ArrayList<>();
      List<List<Constant>> gone = new ArrayList<>();
      for (int i = 0; i < rules.size(); i++) {
        Instances rule = rules.get(i);
        PreparedGoal.difference(
            before.get(i), rule.answers, gone::add, come -> fresh.add(instance(rule, come)));
      }
      return new Difference(fresh, !gone.isEmpty());
    };
  }

  private Variability instance(Instances rule, List<Constant> answer) {
    return openColumns.narrowByFacts(rule.clause.instance(answer));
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
