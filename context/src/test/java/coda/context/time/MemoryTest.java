package coda.context.time;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import coda.context.syntax.Watch;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryTest {
  private final Database database = new Database(List.of(), Database.DEFAULT_MAX_DERIVED);

  private static Goal goal(String text) {
    return GoalParser.goal(new Source("goal", text));
  }

  private Memory watching(String text) {
    return new Memory(
        database.layer(List.of(), Map.of(new Predicate("door", 1), database)),
        Watch.of(List.of(goal(text))));
  }

  private static Fact door(Object name) {
    return new Fact(new Predicate("door", 1), List.of(Constant.of(name)));
  }

  private boolean holds(String text, Memory memory, long now) {
    try (Question question =
        new Question(goal(text), database, each -> database, List.of(memory), now)) {
      return question.database().prepare(goal(text), List.of()).holds();
    }
  }

  @Test
  void aReplacementKeepsTheAtomsThatBothVersionsWatch() {
    Memory old = watching("door(front) for 1s, door(side) for 1s, not door(shed) for 1s");
    Stream.of("front", "side", "back").forEach(name -> database.tell(door(name)));
    old.sample(0);
    Map<Fact, Boolean> store = old.stored();

    Memory next =
        watching(
            "door(front) for 5s, door(back) for 5s, not door(shed) for 5s, not door(gate) for 5s");
    next.resume(store, 4000);
    next.recordTo(
        (fact, flag) -> store.compute(fact, (same, was) -> flag.orElse(null)), Map.copyOf(store));
    next.sample(4000);

    assertThat(next.nextExpiry()).isEqualTo(5000);
    assertThat(holds("door(front) for 5s, not door(shed) for 5s", next, 5000)).isTrue();
    assertThat(holds("door(back) for 5s", next, 8999)).isFalse();
    assertThat(holds("not door(gate) for 5s", next, 8999)).isFalse();
    assertThat(holds("door(back) for 5s, not door(gate) for 5s", next, 9000)).isTrue();
    assertThat(store).isEqualTo(next.stored());
    assertThat(store.toString()).doesNotContain("side");
  }

  @Test
  void anEndlessStreamOfAtomsTakesBoundedMemory() {
    Memory memory = watching("door(X) within 5ms");
    for (long now = 0; now < WatchMemory.MAX_LAPSED + 500; now++) {
      memory.expire(now);
      database.retract(door(now - 1));
      database.tell(door(now));
      memory.sample(now);
    }
    assertThat(memory.stored()).hasSizeLessThan(WatchMemory.MAX_LAPSED + 10);
    // The first door is forgotten, so its absence is not claimed for longer than is known.
    assertThat(holds("not door(0) for 10400ms", memory, 10_500)).isFalse();
    assertThat(holds("not door(0) for 9s", memory, 10_500)).isTrue();
  }
}
