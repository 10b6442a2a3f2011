package coda.analysis.program;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.support.IntList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Boolean program without its names. Two programs of one shape have the same runs, so a checker
 * need look at only one of the slices for a hundred rooms that are alike.
 */
public final class ProgramShape {
  private final int[] code;

  /** Takes the program, and any further numbers that the question about it depends on. */
  public ProgramShape(BooleanProgram program, IntStream question) {
    this.code =
        IntStream.concat(question, Arrays.stream(new Serialiser().write(program))).toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ProgramShape that && Arrays.equals(code, that.code);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(code);
  }

  /** Numbers each formula and location when it first meets it, and writes its parts then. */
  private static final class Serialiser {
    private static final List<Formula.Kind> KINDS = List.of(Formula.Kind.values());

    private final IntList code = new IntList();
    private final Map<Object, Integer> numbers = new HashMap<>();
    private final Deque<Object> unwritten = new ArrayDeque<>();

    int[] write(BooleanProgram program) {
      code.add(program.variables.count());
      bits(program.variables.now().bits());
      bits(program.variables.ofHost);
      program
          .host
          .hostVariables()
          .forEach(
              each -> {
                code.add(each.values.size());
                bits(each.variables);
              });
      code.add(-1);
      references(program.host.constraints());
      references(program.invariants.values());
      code.add(program.handlers.size());
      references(program.calls.activations().stream().map(each -> each.procedure().entry).toList());
      while (!unwritten.isEmpty()) {
        if (unwritten.element() instanceof Formula formula) {
          code.add(
              formula.kind == Formula.Kind.VARIABLE
                  ? formula.variable
                  : -1 - KINDS.indexOf(formula.kind));
          references(formula.parts);
        } else {
          location((Location) unwritten.element());
        }
        unwritten.remove();
      }
      return code.toArray();
    }

    private void location(Location location) {
      code.add(location.isExit() ? -1 : location.edges.size());
      reference(location.fails);
      for (Edge edge : location.edges) {
        reference(edge.guard());
        reference(edge.to());
        references(edge instanceof Edge.Call call ? List.of(call.callee().entry) : List.of());
        bits(edge instanceof Edge.Update update ? update.assignment().variables : new BitSet(0));
        bits(edge instanceof Edge.Update update ? update.assignment().ones : new BitSet(0));
      }
    }

    private void references(Collection<?> parts) {
      code.add(parts.size());
      parts.forEach(this::reference);
    }

    private void reference(Object part) {
      if (numbers.putIfAbsent(part, numbers.size()) == null) {
        unwritten.add(part);
      }
      code.add(requireNonNull(numbers.get(part)));
    }

    private void bits(BitSet set) {
      code.add(set.cardinality());
      for (int bit = set.nextSetBit(0); bit >= 0; bit = set.nextSetBit(bit + 1)) {
        code.add(bit);
      }
    }
  }
}
