package coda.vm.lower;

import static java.util.Objects.requireNonNull;

import coda.lang.core.Binder;
import coda.lang.core.CorePattern;
import coda.lang.core.TypeRep;
import coda.vm.exec.CallStack;
import coda.vm.exec.FieldNodes;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import coda.vm.exec.PointcutValue;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lowers patterns to matchers, which try the parts of a value from left to right. */
final class PatternLowering {
  private final Lowering lowering;

  PatternLowering(Lowering lowering) {
    this.lowering = lowering;
  }

  /** Lowers a pattern and declares its variables, as global cells if it is at the top level. */
  PatternMatcher lower(CorePattern pattern, boolean isGlobal) {
    if (pattern instanceof CorePattern.Bind bind) {
      return lowering.variables.declare(bind.binder(), isGlobal);
    } else if (pattern instanceof CorePattern.Literal literal) {
      return new PatternMatcher.Equal(literal.value());
    } else if (pattern instanceof CorePattern.Tuple tuple) {
      return PatternMatcher.all(
          IntStream.range(0, tuple.items().size())
              .<PatternMatcher>mapToObj(
                  i -> new PatternMatcher.Item(i, lower(tuple.items().get(i), isGlobal)))
              .toList());
    } else if (pattern instanceof CorePattern.RecordOf record) {
      return PatternMatcher.all(
          record.fields().stream()
              .<PatternMatcher>map(
                  field ->
                      new FieldNodes.Test(
                          lowering.position(field.offset()), lower(field.pattern(), isGlobal)))
              .toList());
    } else if (pattern instanceof CorePattern.ListOf list) {
      return list(list, isGlobal);
    } else if (pattern instanceof CorePattern.Construct construct) {
      return new PatternMatcher.Tagged(
          construct.constructor().tag(), lower(construct.payload(), isGlobal));
    } else if (pattern instanceof CorePattern.TypeTest test) {
      return type(test.type());
    } else if (pattern instanceof CorePattern.Call call) {
      return call(call);
    } else if (pattern instanceof CorePattern.Stack stack) {
      return stack(stack);
    }
    return PatternMatcher.ANYTHING;
  }

  private PatternMatcher list(CorePattern.ListOf list, boolean isGlobal) {
    List<PatternMatcher> items = list.items().stream().map(item -> lower(item, isGlobal)).toList();
    PatternMatcher cells =
        list.rest() == null ? PatternMatcher.EMPTY_LIST : lower(list.rest(), isGlobal);
    for (int i = items.size() - 1; i >= 0; i--) {
      cells = new PatternMatcher.Cell(items.get(i), cells);
    }
    return cells;
  }

  /** A variable that the match does not reach is left opaque. */
  private PatternMatcher type(TypeRep pattern) {
    Map<Binder, Integer> slots =
        pattern
            .variables()
            .distinct()
            .collect(Collectors.toMap(binder -> binder, lowering.variables.frame()::declare));
    return (type, frame, machine) -> {
      slots.values().forEach(slot -> frame[slot] = TypeRep.Opaque.INSTANCE);
      return pattern.matches(
          (TypeRep) type, (binder, found) -> frame[requireNonNull(slots.get(binder))] = found);
    };
  }

  private PatternMatcher call(CorePattern.Call pattern) {
    boolean testsType = pattern.testsType();
    PatternMatcher type = type(pattern.type());
    PatternMatcher value = lower(pattern.value(), false);
    PatternMatcher name = lower(pattern.name(), false);
    return (subject, frame, machine) -> {
      CallStack.Call call = (CallStack.Call) subject;
      return (type.match(call.type(), frame, machine) || !testsType)
          && value.match(call.value(), frame, machine)
          && name.match(call.function().name(), frame, machine);
    };
  }

  private PatternMatcher stack(CorePattern.Stack pattern) {
    List<PatternMatcher> calls = pattern.frames().stream().map(this::stackFrame).toList();
    PatternMatcher rest =
        pattern.rest() == null
            ? (stack, frame, machine) -> ((CallStack) stack).isEmpty()
            : lower(pattern.rest(), false);
    return (subject, frame, machine) -> {
      CallStack stack = (CallStack) subject;
      for (PatternMatcher call : calls) {
        if (stack.isEmpty() || !call.match(stack.top(), frame, machine)) {
          return false;
        }
        stack = stack.rest();
      }
      return rest.match(stack, frame, machine);
    };
  }

  private PatternMatcher stackFrame(CorePattern.Frame pattern) {
    Node pointcut = lowering.lower(pattern.pointcut(), false);
    PatternMatcher call = lower(pattern.call(), false);
    return (subject, frame, machine) ->
        ((PointcutValue) pointcut.eval(frame, machine))
                .contains(((CallStack.Call) subject).function())
            && call.match(subject, frame, machine);
  }
}
