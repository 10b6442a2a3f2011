package coda.vm.exec;

import static coda.vm.exec.Representation.BOOL;
import static coda.vm.exec.Representation.BOXED;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the compiler can tell from a tree. The tree has no types, but it was well typed: so where
 * one operand or one branch is known to be an int, the other is one too.
 */
final class TreeAnalysis {
  /** Bounds the work on a tree that is too large to be compiled anyway. */
  private static final int MAX_VISITS = 100_000;

  /** The nodes that always give a value, and leave the machine as it was. */
  private static final Set<Class<?>> PLAIN =
      Set.of(
          Node.Literal.class,
          Node.Slot.class,
          Node.Captured.class,
          Node.Let.class,
          Node.Tuple.class,
          Node.Prepend.class,
          Node.Construct.class,
          GlobalCell.class,
          OperatorNodes.Arithmetic.class,
          OperatorNodes.Negation.class,
          OperatorNodes.Comparison.class,
          FieldNodes.Build.class,
          FieldNodes.Select.class,
          FieldNodes.Extend.class,
          DispatchNodes.NoCase.class);

  private final IntFunction<Representation> slots;
  private final Object @Nullable [] captured;
  private int visits;

  /** Takes how each slot is held, and what the closure has captured if that is known. */
  TreeAnalysis(IntFunction<Representation> slots, Object @Nullable [] captured) {
    this.captured = captured;
    this.slots = slots;
  }

  private void visit() {
    if (++visits > MAX_VISITS) {
      throw new Assembler.TooLarge();
    }
  }

  /** Returns the value of a node if that is known already, and otherwise null. */
  @Nullable Object constant(Node node) {
    if (node instanceof Node.Literal literal) {
      return literal.value();
    } else if (node instanceof GlobalCell cell) {
      return cell.valueIfSet();
    } else if (captured != null && node instanceof Node.Captured variable) {
      return captured[variable.index()];
    } else if (captured != null && node instanceof InstantiateNode use && use.readsOnlyCaptures) {
      Object generic = constant(use.generic);
      return generic == null ? null : use.cachedFor(generic, captured);
    }
    return null;
  }

  /** Does the same for the offset of a field. */
  @Nullable Integer offset(FieldNodes.Position position) {
    if (position instanceof FieldNodes.Shifted shifted) {
      Integer base = offset(shifted.base());
      return base != null && constant(shifted.passed()) instanceof Integer passed
          ? base + passed
          : null;
    }
    return ((FieldNodes.Fixed) position).index();
  }

  /** Returns the best way to hold the value of a node. */
  Representation representation(Node node) {
    visit();
    if (node instanceof Node.Slot slot) {
      return slots.apply(slot.index());
    } else if (node instanceof OperatorNodes.Arithmetic arithmetic) {
      return ofBoth(arithmetic.right(), arithmetic.left());
    } else if (node instanceof OperatorNodes.Negation negation) {
      return representation(negation.operand());
    } else if (node instanceof OperatorNodes.Comparison) {
      return BOOL;
    } else if (node instanceof Node.Sequence sequence) {
      return representation(sequence.second());
    } else if (node instanceof Node.If choice) {
      return ofBoth(choice.then(), choice.otherwise());
    } else if (node instanceof Node.Match match) {
      Representation known = BOXED;
      for (MatchArms.One arm : arms(match)) {
        if (!PatternCompiler.isOnValues(arm.test())) {
          // The arms of a typecase may have different types.
          return BOXED;
        }
        known = known.or(representation(arm.body()));
      }
      return known;
    }
    return Representation.of(constant(node));
  }

  /** Does the same for two nodes of one type. */
  Representation ofBoth(Node first, Node second) {
    Representation known = representation(first);
    return known == BOXED ? representation(second) : known;
  }

  /**
   * Tells whether a body surely leaves nothing for its caller to do: no tail call to make, and no
   * {@code dlet} to end.
   */
  boolean isSelfContained(Node node) {
    visit();
    if (node instanceof Node.Sequence sequence) {
      return isSelfContained(sequence.first()) && isSelfContained(sequence.second());
    } else if (node instanceof Node.If choice) {
      return isSelfContained(choice.then()) && isSelfContained(choice.otherwise());
    } else if (node instanceof Node.Match match) {
      return arms(match).stream().allMatch(arm -> isSelfContained(arm.body()));
    } else if (node instanceof CallNode call) {
      return !call.tail;
    }
    return node instanceof SelfTailCall
        || node instanceof SelfTailCall.Argument
        || PLAIN.contains(node.getClass());
  }

  /** Returns the arms of a match, in order. */
  List<MatchArms.One> arms(Node.Match match) {
    List<MatchArms.One> arms = new ArrayList<>();
    collect(match.arms(), arms);
    return arms;
  }

  private void collect(MatchArms arms, List<MatchArms.One> into) {
    visit();
    if (arms instanceof MatchArms.Either either) {
      collect(either.first(), into);
      collect(either.second(), into);
    } else {
      into.add((MatchArms.One) arms);
    }
  }
}
