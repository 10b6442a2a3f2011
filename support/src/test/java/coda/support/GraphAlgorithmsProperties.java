package coda.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class GraphAlgorithmsProperties {
  @Property(seed = "1", tries = 200)
  void componentsAreTheMutuallyReachableNodesWithSuccessorsFirst(@ForAll Random random) {
    List<Integer> nodes = IntStream.range(0, 8).boxed().toList();
    List<List<Integer>> edges =
        nodes.stream()
            .map(node -> random.ints(random.nextInt(3), 0, nodes.size()).boxed().toList())
            .toList();
    Function<Integer, Set<Integer>> reach =
        node -> GraphAlgorithms.<Integer>reachable(List.of(node), edges::get);

    List<Integer> listed = new ArrayList<>();
    for (List<Integer> component : GraphAlgorithms.<Integer>components(nodes, edges::get)) {
      listed.addAll(component);
      int first = component.get(0);
      assertThat(component)
          .containsExactlyInAnyOrderElementsOf(
              reach.apply(first).stream()
                  .filter(other -> reach.apply(other).contains(first))
                  .toList());
      assertThat(listed).containsAll(reach.apply(first));
    }
    assertThat(listed).containsExactlyInAnyOrderElementsOf(nodes);
  }

  @Example
  void aLongCycleDoesNotOverflowTheStack() {
    int length = 100_000;
    List<List<Integer>> components =
        GraphAlgorithms.<Integer>components(List.of(0), node -> List.of((node + 1) % length));
    assertThat(components.stream().map(List::size)).containsExactly(length);
  }
}
