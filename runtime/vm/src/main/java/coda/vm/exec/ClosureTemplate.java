package coda.vm.exec;

import java.util.List;

/**
 * The layout of a flat closure: of a function, a variation, a {@code dlet} or advice.
 *
 * @param captures reads each free variable, in the frame where the closure is made
 */
public record ClosureTemplate(int frameSize, List<Node> captures) {
  /** Returns the values of the free variables, for a closure that is made in a frame. */
  public Object[] capture(Object[] frame, Machine machine) {
    return captureInto(new Object[captures.size()], frame, machine);
  }

  /** Does the same into the array of a closure that exists already, and so can capture itself. */
  public Object[] captureInto(Object[] captured, Object[] frame, Machine machine) {
    for (int i = 0; i < captured.length; i++) {
      captured[i] = captures.get(i).eval(frame, machine);
    }
    return captured;
  }

  /** Returns a frame for one run of a closure's code. */
  public Object[] newFrame(Object[] captured) {

    Object[] frame = new Object[frameSize];
    frame[0] = captured;
    return frame;
  }
}
