package coda.vm.exec;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The arms of a match, as a balanced binary tree. The first arm that matches is run. */
public interface MatchArms extends TreePart {
  /** Returns the value of the chosen body, or null if none matches. */
  @Nullable Object run(Object subject, Object[] frame, Machine machine);

  /** Takes one or more tests, and the body of each. */
  static MatchArms of(List<PatternMatcher> tests, List<Node> bodies) {
    return TreePart.joined(
        IntStream.range(0, tests.size())
            .<MatchArms>mapToObj(i -> new One(tests.get(i), bodies.get(i)))
            .toList(),
        Either::new);
  }

  /** One arm. */
  record One(PatternMatcher test, Node body) implements MatchArms {
    @Override
    public @Nullable Object run(Object subject, Object[] frame, Machine machine) {
      return test.match(subject, frame, machine) ? body.eval(frame, machine) : null;
    }
  }

  /** Some arms before some others. */
  record Either(MatchArms first, MatchArms second) implements MatchArms {
    @Override
    public @Nullable Object run(Object subject, Object[] frame, Machine machine) {
      Object result = first.run(subject, frame, machine);
      return result != null ? result : second.run(subject, frame, machine);
    }
  }
}
