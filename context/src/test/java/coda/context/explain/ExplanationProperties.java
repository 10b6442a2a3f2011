package coda.context.explain;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.NaiveModel;
import coda.context.engine.RandomProgram;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Checks proofs and refutations against the naive model, with none of the code that found them. */
class ExplanationProperties {
  private static final Span NOWHERE = Span.startOf(new Source("", ""));

  private record World(
      RandomProgram program, Set<Fact> stated, NaiveModel model, Database database) {
    static World of(long seed) {
      RandomProgram program = new RandomProgram(new Random(seed));
      Set<Fact> stated = Stream.generate(program::fact).limit(14).collect(Collectors.toSet());
      Database database = new Database(program.rules, Database.DEFAULT_MAX_DERIVED);
      stated.forEach(database::tell);
      return new World(program, stated, new NaiveModel(program.rules, stated), database);
    }
  }

  @Property(seed = "3", tries = 500)
  void everyFactHasAValidProofOfTheLeastSize(@ForAll long seed) {
    World world = World.of(seed);
    Map<Fact, Integer> least = leastSizes(world);
    for (Fact fact : world.model.facts) {
      Proof proof = Prover.prove(world.database, Goal.of(Atom.of(fact, NOWHERE))).get(0);
      assertThat(proof.literal().toString()).isEqualTo(fact.toString());
      assertThat(checkedSize(proof, world)).as(world.program.text).isEqualTo(least.get(fact));
    }
  }

  /** Checks that each step of a proof is a stated fact, a true test or an instance of a rule. */
  private static int checkedSize(Proof proof, World world) {
    Literal literal = proof.literal();
    if (proof.rule() == null) {
      assertThat(proof.premises()).isEmpty();
      assertThat(
              (literal instanceof Literal.Match match && !match.negated())
                  ? world.stated.contains(match.atom().toFact())
                  : world.model.holds(literal, Map.of()))
          .isTrue();
      return 1;
    }
    assertThat(world.program.rules).contains(proof.rule());
    List<Literal> body = proof.rule().body().literals();
    assertThat(proof.premises()).hasSameSizeAs(body);
    Map<String, String> values = new HashMap<>();
    checkInstance(new Literal.Match(proof.rule().head(), false), literal, values, List.of());
    List<String> bound = BoundVariables.boundVariables(proof.rule().body());
    int size = 1;
    for (int i = 0; i < body.size(); i++) {
      checkInstance(body.get(i), proof.premises().get(i).literal(), values, bound);
      size += checkedSize(proof.premises().get(i), world);
    }
    return size;
  }

  private static void checkInstance(
      Literal general, Literal instance, Map<String, String> values, List<String> bound) {
    assertThat(instance.map(leaf -> new Term.Wildcard(NOWHERE)).toString())
        .isEqualTo(general.map(leaf -> new Term.Wildcard(NOWHERE)).toString());
    for (int i = 0; i < general.leaves().size(); i++) {
      Term wanted = general.leaves().get(i);
      String given = instance.leaves().get(i).toString();
      if (wanted instanceof Term.Variable variable
          && (!general.negated() || bound.contains(variable.name()))) {
        assertThat(values.computeIfAbsent(variable.name(), name -> given)).isEqualTo(given);
      } else if (general.negated() || !(wanted instanceof Term.Wildcard)) {
        assertThat(given).isEqualTo(wanted.toString());
      }
    }
  }

  /** Relaxes each rule over each of its solutions until no size falls. */
  private static Map<Fact, Integer> leastSizes(World world) {
    Map<Fact, Integer> sizes = new HashMap<>();
    world.stated.forEach(fact -> sizes.put(fact, 1));
    for (Map<Fact, Integer> before = Map.of(); !before.equals(sizes); ) {
      before = new HashMap<>(sizes);
      for (Rule rule : world.program.rules) {
        Goal body = rule.body().withNamedWildcards();
        for (Map<String, Constant> solution : world.model.solve(body)) {
          int size = 1;
          for (Literal literal : body.literals()) {
            size +=
                (literal instanceof Literal.Match match && !match.negated())
                    ? sizes.getOrDefault(NaiveModel.ground(match.atom(), solution), 1_000_000)
                    : 1;
          }
          sizes.merge(NaiveModel.ground(rule.head(), solution), size, Math::min);
        }
      }
    }
    return sizes;
  }

  @Property(seed = "4", tries = 500)
  void everyObstacleIsFalseAndEveryRuleThatCouldApplyIsTried(@ForAll long seed) {
    World world = World.of(seed);
    for (Predicate predicate : RandomProgram.PREDICATES) {
      Fact fact =
          new Fact(predicate, Collections.nCopies(predicate.arity(), Constant.of(seed & 1)));
      if (!world.model.facts.contains(fact)) {
        Refutation refutation = Refuter.refute(world.database, Goal.of(Atom.of(fact, NOWHERE)));
        check(refutation, world);
        Refutation.Absent absent = (Refutation.Absent) refutation.obstacles().get(0).cause();
        assertThat(absent.attempts().stream().map(Refutation.Attempt::rule))
            .containsExactlyElementsOf(
                world.program.rules.stream()
                    .filter(rule -> couldDerive(rule.head(), fact))
                    .toList());
      }
    }
  }

  private static boolean couldDerive(Atom head, Fact fact) {
    return head.predicate().equals(fact.predicate())
        && head.arguments().stream()
            .allMatch(
                term ->
                    !(term instanceof Term.Value value)
                        || fact.values().contains(value.constant()));
  }

  private static void check(Refutation refutation, World world) {
    assertThat(refutation.obstacles()).isNotEmpty();
    for (Refutation.Obstacle obstacle : refutation.obstacles()) {
      assertThat(obstacle.held()).allMatch(literal -> world.model.holds(literal, Map.of()));
      assertThat(world.model.holds(obstacle.literal(), Map.of())).as(world.program.text).isFalse();
      if (obstacle.cause() instanceof Refutation.Present present) {
        checkedSize(present.proof(), world);
      } else if (obstacle.cause() instanceof Refutation.Absent absent) {
        absent.attempts().forEach(attempt -> check(attempt.refutation(), world));
      }
    }
  }
}
