package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import coda.context.syntax.Variability.Count;
import coda.context.syntax.Variability.Member;
import coda.context.syntax.VariabilityRule;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The states that a host's {@code volatile} and {@code oneof} declarations allow. Apps are verified
 * for all of them.
 *
 * <p>The facts may leave the declarations, and the envelope then widens. Given {@code oneof
 * battery(0..100)}, a sensor may still report {@code battery(150)}. That is a <em>stray value</em>:
 * it replaces the present member, and counts as possible while it holds. Likewise, while no member
 * is stated, the {@code oneof} allows none or one.
 *
 * <p>A clause with a body, such as {@code volatile motion(R) :- room(R).}, declares one for each
 * answer. When the answers change, the envelope follows.
 *
 * <p>The envelope depends only on the declarations and on the facts now stated, not on their
 * history.
 */
public final class Envelope {

  private final Database database;
  private final EnvelopeGrounder grounder;

  /** The predicates of the clauses that have a body. */
  private final Set<Predicate> declaredByRule;

  /**
   * The last result of {@link #declarations}, which each round of each proof asks for, and its
   * version.
   */
  private List<Variability> widened = List.of();

  private long widenedAt = -1;

  /**
   * Starts each {@code oneof} that has no stated member at its first.
   *
   * @throws DiagnosticException if one has two stated members, or nothing to start at
   */
  Envelope(Clauses clauses, Database database, Function<Set<Fact>, Map<Fact, Span>> places) {
    this.database = database;
    this.grounder = new EnvelopeGrounder(clauses, database);
    this.declaredByRule =
        clauses.envelope().stream()
            .filter(VariabilityRule::hasBody)
            .flatMap(clause -> clause.pattern().members().stream())
            .map(Member::predicate)
            .collect(Collectors.toSet());
    GroundEnvelope ground = grounder.current();
    List<Variability> oneOfs = oneOfs(declared());
    for (Variability oneOf : oneOfs) {
      if (ground.stated(oneOf).isEmpty()) {
        oneOf.start().ifPresent(database::tell);
      }
    }
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    // Many answers of one clause may have the same mistake, and the first shows it.
    Set<Span> reported = new HashSet<>();
    for (Variability oneOf : oneOfs) {
      List<Fact> stated = ground.stated(oneOf);
      if (stated.size() != 1 && reported.add(oneOf.span())) {
        diagnostics.add(stated.isEmpty() ? noStart(oneOf) : twoStarts(oneOf, stated, places));
      }
    }
    diagnostics.stopOnErrors();
  }

  private Diagnostic noStart(Variability oneOf) {
    Member first = oneOf.members().get(0);
    return Diagnostic.error(
        "oneof",
        oneOf.span(),
        "no member of this oneof is stated, and each has a `_`, so it has no value to start at",
        "state the present one as a fact"
            + (declaredByRule.contains(first.predicate()) ? "; there is no " + first : ""));
  }

  private static Diagnostic twoStarts(
      Variability oneOf, List<Fact> stated, Function<Set<Fact>, Map<Fact, Span>> places) {
    Diagnostic error =
        Diagnostic.error(
            "oneof",
            oneOf.span(),
            "both "
                + stated.get(0)
                + " and "
                + stated.get(1)
                + " hold at the start, but this allows just one",
            "state one of them, or write `volatile` if several may hold");
    Span second = places.apply(Set.of(stated.get(1))).get(stated.get(1));
    return second == null ? error : error.withNote(second, "stated here");
  }

  /** Adds a declaration over predicates that no other mentions. */
  void add(Variability declaration) {
    grounder.add(declaration);
  }

  void remove(Variability declaration) {
    grounder.remove(declaration);
  }

  /** Tells whether a fact matches a member of some declaration. */
  public boolean covers(Fact fact) {
    return grounder.current().covers(fact);
  }

  /** Returns the declarations as they stand now, widened where the facts have left them. */
  public List<Variability> declarations() {
    GroundEnvelope ground = grounder.current();
    long version = ground.version() + database.version();
    if (version != widenedAt) {
      widened = declared().stream().map(each -> widened(each, ground)).toList();
      widenedAt = version;
    }
    return widened;
  }

  /** Returns one of those that are {@link #declared}, as {@link #declarations} has it. */
  public Variability widened(Variability declaration) {
    return widened(declaration, grounder.current());
  }

  private static Variability widened(Variability declaration, GroundEnvelope ground) {
    return declaration.count() == Count.ANY ? declaration : ground.widened(declaration);
  }

  /**
   * Returns the declarations that the host's clauses make, with no widening and each {@code oneof}
   * first.
   */
  public List<Variability> declared() {
    return grounder.declared().stream()
        .sorted(Comparator.comparing(each -> each.count() == Count.ANY))
        .toList();
  }

  private static List<Variability> oneOfs(List<Variability> declarations) {
    return declarations.stream().filter(each -> each.count() != Count.ANY).toList();
  }

  /**
   * Tells whether a fact may be told unasked, as the start of a {@code oneof} that a change brings.
   */
  public boolean isDefault(Fact fact) {
    return declaredByRule.contains(fact.predicate()) && grounder.current().startsAt(fact);
  }

  /**
   * Makes a change, in which a told member of a {@code oneof} replaces the present one. The facts
   * that bodies read are told first, so that the others meet the envelope as the change leaves it.
   *
   * @param check sees the predicates whose facts or declarations changed, and may throw to refuse
   * @return the transaction, which can still be rolled back
   * @throws DiagnosticException if a {@code oneof} would have two members
   */
  Transaction apply(FactChange change, Consumer<Set<Predicate>> check) {
    Supplier<EnvelopeGrounder.Difference> sinceBefore = grounder.watch();
    List<Atom> told = new ArrayList<>(change.told());
    told.sort(Comparator.comparing(atom -> !grounder.reads(atom.toFact())));
    return new FactChange(change.retracted(), told)
        .apply(
            database,
            fact -> (grounder.reads(fact) ? grounder.last() : grounder.current()).replacedBy(fact),
            transaction -> {
              Set<Predicate> changed = new HashSet<>();
              EnvelopeGrounder.Difference difference = sinceBefore.get();
              if (!difference.isEmpty()) {
                List<Variability> touched =
                    start(oneOfs(difference.added()), change.retracted(), transaction);
                // A declaration that goes may turn facts near it into stray values of any other.
                oneOfs(difference.shrank() ? declared() : touched).forEach(this::checkAtMostOne);
                changed.addAll(declaredByRule);
              }
              transaction.changed().forEach(fact -> changed.add(fact.predicate()));
              check.accept(changed);
            });
  }

  /**
   * Starts each new {@code oneof} as loading would, unless the change retracts that very fact.
   * Returns them, and the declarations that share a fact which was told.
   */
  private List<Variability> start(
      List<Variability> added, List<Atom> retracted, Transaction transaction) {
    PatternIndex<Boolean> unwanted = new PatternIndex<>();
    retracted.forEach(atom -> unwanted.add(Member.of(atom), true));
    GroundEnvelope ground = grounder.last();
    List<Variability> touched = new ArrayList<>(added);
    for (Variability oneOf : added) {
      Optional<Fact> start =
          oneOf.start().filter(fact -> !unwanted.anyMatching(fact, value -> true));
      if (start.isPresent() && ground.stated(oneOf).isEmpty()) {
        transaction.tell(start.get());
        touched.addAll(ground.covering(start.get()));
      }
    }
    return touched;
  }

  private void checkAtMostOne(Variability oneOf) {
    List<Fact> stated = grounder.last().stated(oneOf);
    if (stated.size() > 1) {
      throw new DiagnosticException(
          Diagnostic.error(
              "oneof",
              oneOf.span(),
              "after this change both "
                  + stated.get(0)
                  + " and "
                  + stated.get(1)
                  + " would hold, but this allows just one",
              "retract one of them, first or in the same change"));
    }
  }

  /**
   * Tells whether the envelope is the same as before a change, which has been made. A fact that a
   * body reads is never covered, so a change of the answers counts too.
   */
  boolean isUnchangedBy(Set<Fact> changed) {
    return grounder.current().isUnchangedBy(changed);
  }

  /**
   * Returns a member whose constants or ranges do not fit an app's declaration, if there is one.
   */
  Optional<Member> findIllTyped(PredicateDeclaration declaration) {
    return grounder.current().findIllTyped(declaration);
  }
}
