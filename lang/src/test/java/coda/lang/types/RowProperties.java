package coda.lang.types;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Holds the shared and indexed forms of rows against plain maps and loops. */
class RowProperties {
  private static Type randomSlot(Random random) {
    return List.of(Row.ABSENT, Row.present(Type.bool()), new Type.Variable(1))
        .get(random.nextInt(3));
  }

  @Property(tries = 50, seed = "1")
  void eachVersionOfATreeCountsAsAMapDoesWhileVariablesAreSolved(@ForAll long seed) {
    Random random = new Random(seed);
    List<SlotTree> trees = new ArrayList<>(List.of(SlotTree.EMPTY));
    List<TreeMap<String, Type>> maps = new ArrayList<>(List.of(new TreeMap<>()));
    for (int step = 0; step < 80; step++) {
      String label = "f" + random.nextInt(60);
      Type slot = randomSlot(random);
      trees.add(trees.get(step).with(label, slot));
      maps.add(new TreeMap<>(maps.get(step)));
      maps.get(step + 1).put(label, slot);

      int version = random.nextInt(trees.size());
      List<Type> before =
          maps.get(version).headMap(label).values().stream().map(Type::resolved).toList();
      List<Type.Variable> unknown = new ArrayList<>();
      assertThat(trees.get(version).countFieldsBefore(label, unknown))
          .isEqualTo(before.stream().filter(each -> Row.fieldIn(each) != null).count());
      assertThat(unknown)
          .isEqualTo(before.stream().filter(Type.Variable.class::isInstance).toList());
      assertThat(new ArrayList<>(trees.get(version).entrySet()))
          .isEqualTo(new ArrayList<>(maps.get(version).entrySet()));
      unknown.stream().limit(1).forEach(variable -> variable.link = randomSlot(random));
    }
  }

  @Test
  void aRowSeesTheFieldsThatItsRestGainsAfterItWasFlattened() {
    Type record = Row.record(Map.of(), new Type.Variable(1));
    for (String label : List.of("b", "c", "a")) {
      Row.of(record).requireField(label);
    }
    assertThat(Row.of(record).fields().keySet()).containsExactly("a", "b", "c");
  }

  private static Type randomRecord(Random random, int depth) {
    Map<String, Type> fields = new TreeMap<>();
    for (int i = random.nextInt(3); i > 0; i--) {
      Type nested = depth == 0 ? Type.unit() : randomRecord(random, depth - 1);
      fields.put(
          "f" + random.nextInt(3),
          List.of(Type.bool(), new Type.Variable(1), nested).get(random.nextInt(3)));
    }
    return Row.record(fields, random.nextInt(4) == 0 ? new Type.Variable(1) : Row.ABSENT);
  }

  @Property(tries = 20, seed = "1")
  void theIndexFindsWhatComparingEachPairDoes(@ForAll long seed) {
    Random random = new Random(seed);
    List<Row> rows = Stream.generate(() -> Row.of(randomRecord(random, 1))).limit(30).toList();
    SpecialisationIndex index = new SpecialisationIndex(rows);
    for (Row special : rows) {
      assertThat(index.generalisationsOf(special))
          .isEqualTo(
              IntStream.range(0, rows.size())
                  .filter(i -> TypeComparison.specialises(special, rows.get(i)))
                  .boxed()
                  .toList());
    }
  }
}
