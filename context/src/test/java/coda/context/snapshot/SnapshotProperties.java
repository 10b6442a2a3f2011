package coda.context.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.RandomProgram;
import coda.context.engine.Transaction;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jspecify.annotations.Nullable;

class SnapshotProperties {
  private static final Span NOWHERE = Span.startOf(new Source("", ""));
  private static final Predicate GIVEN = RandomProgram.PREDICATES.get(1);

  /** Each call runs after the database has moved on, and is held against an engine of its own. */
  @Property(seed = "1", tries = 25)
  void aCallAnswersAsTheEngineDoes(@ForAll Random random) {
    RandomProgram program = new RandomProgram(random);
    Database database = new Database(program.rules, Database.DEFAULT_MAX_DERIVED);
    CallPlan.Builder builder = new CallPlan.Builder(database, NOWHERE);
    boolean gives = random.nextBoolean();
    if (gives) {
      builder.given(
          List.of(new PredicateDeclaration(GIVEN, List.of(ColumnType.FLOAT), NOWHERE)),
          List.of(),
          List.of());
    }
    java.util.function.Predicate<Fact> isGiven = fact -> gives && fact.predicate().equals(GIVEN);
    List<Predicate> changed =
        RandomProgram.PREDICATES.stream()
            .filter(p -> !(gives && p.equals(GIVEN)) && random.nextInt(3) == 0)
            .toList();
    changed.forEach(builder::changes);
    List<CallGoal> goals =
        Stream.concat(
                RandomProgram.PREDICATES.stream().map(predicate -> withSplices(predicate, random)),
                program.rules.stream().limit(2).map(Rule::body))
            .map(goal -> builder.goal(goal, BoundVariables.boundVariables(goal)))
            .toList();

    try (SnapshotWriter writer = new SnapshotWriter(builder.build(), database)) {
      change(database, program, random, isGiven);
      for (int round = 0; round < 3; round++) {
        Snapshot snapshot = writer.snapshot();
        Database engine = new Database(program.rules, Database.DEFAULT_MAX_DERIVED);
        database.statedFacts().forEach(engine::tell);
        change(database, program, random, isGiven);
        writer.snapshot();

        List<Fact> given =
            Stream.generate(program::fact)
                .limit(6)
                .filter(isGiven)
                .filter(fact -> ColumnType.FLOAT.admits(fact.values().get(0)))
                .toList();
        given.forEach(engine::tell);
        CallContext call = snapshot.open(FactList.of(given));
        goals.forEach(goal -> compare(goal, call, engine, random, program));
        Stream.generate(program::fact)
            .limit(8)
            .filter(fact -> changed.contains(fact.predicate()))
            .forEach(fact -> changeBoth(fact, call, engine, random));
        goals.forEach(goal -> compare(goal, call, engine, random, program));
      }
    }
  }

  private static Goal withSplices(Predicate predicate, Random random) {
    return Goal.of(
        Atom.any(predicate, NOWHERE)
            .map(
                term ->
                    random.nextInt(3) == 0 ? new Term.Splice(random.nextInt(2), NOWHERE) : term));
  }

  private static void change(
      Database database,
      RandomProgram program,
      Random random,
      java.util.function.Predicate<Fact> isGiven) {
    database.statedFacts().stream()
        .filter(fact -> random.nextInt(3) == 0)
        .forEach(database::retract);
    Stream.generate(program::fact)
        .limit(random.nextInt(24))
        .filter(isGiven.negate())
        .forEach(database::tell);
  }

  private static void changeBoth(Fact fact, CallContext call, Database engine, Random random) {
    if (random.nextBoolean()) {
      call.tell(fact);
      engine.tell(fact);
      return;
    }
    List<@Nullable Constant> pattern = new ArrayList<>(fact.values());
    pattern.replaceAll(value -> random.nextInt(3) == 0 ? null : value);
    if (pattern.contains(null)) {
      call.retract(fact.predicate(), pattern);
    } else {
      call.retract(fact);
    }
    new Transaction(engine).retract(fact.predicate(), pattern);
  }

  private static void compare(
      CallGoal goal, CallContext call, Database engine, Random random, RandomProgram program) {
    List<Constant> inputs =
        List.of(new Constant.Int(random.nextInt(4)), new Constant.Int(random.nextInt(4)));
    int splices =
        goal.goal.literals().stream()
            .flatMap(literal -> literal.leaves().stream())
            .mapToInt(leaf -> leaf instanceof Term.Splice splice ? splice.index() + 1 : 0)
            .max()
            .orElse(0);
    List<List<Constant>> expected =
        engine.prepare(goal.goal, goal.variables).answers(inputs.subList(0, splices));
    String what = goal.goal + " under\n" + program.text;
    assertThat(call.answers(goal, inputs)).as(what).isEqualTo(expected);
    assertThat(call.least(goal, inputs))
        .as(what)
        .isEqualTo(expected.isEmpty() ? null : expected.get(0));
    if (random.nextInt(20) == 0) {
      assertThat(call.explain(goal, inputs).holds()).as(what).isEqualTo(!expected.isEmpty());
    }
  }

  /** "Aa" and "BB" have one hash code. */
  @Property(seed = "2", tries = 5)
  void rowsBehaveAsASetAndKeepTheirIndex(@ForAll Random random) {
    int[][] keys = {{0}};
    List<Object> names = List.of("Aa", "BB", "c", 1L);
    Set<List<Constant>> model = new HashSet<>();
    Set<List<Constant>> replica = new HashSet<>();
    Rows rows = RowList.EMPTY;
    for (int step = 0; step < 600; step++) {
      Constant[] row = {
        Constant.of(names.get(random.nextInt(4))), new Constant.Int(random.nextInt(30))
      };
      Rows before = rows;
      boolean adds = random.nextInt(400) > step;
      rows = adds ? rows.with(row, keys) : rows.without(row, keys);
      assertThat(!rows.equals(before))
          .isEqualTo(adds ? model.add(List.of(row)) : model.remove(List.of(row)));
      Rows.difference(
          before, rows, gone -> replica.remove(List.of(gone)), come -> replica.add(List.of(come)));
      assertThat(replica.equals(model)).isTrue();
      if (rows instanceof IndexedRows indexed) {
        assertThat(indexed.bucket(0, Rows.hash(0, row[0])).contains(row)).isEqualTo(adds);
      }
    }
  }
}
