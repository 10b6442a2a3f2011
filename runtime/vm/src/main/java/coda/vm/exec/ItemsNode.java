package coda.vm.exec;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Computes the items of a tuple, the fields of a record or the arguments of a call, from the left.
 */
public interface ItemsNode extends TreePart {
  void fill(Object[] target, Object[] frame, Machine machine);

  /** Takes the values, and the index at which each is stored. */
  static ItemsNode of(List<Node> values, IntUnaryOperator index) {
    if (values.isEmpty()) {
      return (target, frame, machine) -> {};
    }
    return TreePart.joined(
        IntStream.range(0, values.size())
            .<ItemsNode>mapToObj(i -> new One(index.applyAsInt(i), values.get(i)))
            .toList(),
        Both::new);
  }

  /** One item. */
  record One(int index, Node value) implements ItemsNode {
    @Override
    public void fill(Object[] target, Object[] frame, Machine machine) {
      target[index] = value.eval(frame, machine);
    }
  }

  /** Some items before some others. */
  record Both(ItemsNode first, ItemsNode second) implements ItemsNode {
    @Override
    public void fill(Object[] target, Object[] frame, Machine machine) {
      first.fill(target, frame, machine);
      second.fill(target, frame, machine);
    }
  }
}
