package coda.vm.exec;

import java.util.List;

/**
 * What a function, a variation or a {@code dlet} needs in order to run apart from where it stands.
 *
 * @param captures reads, in the frame where it is made, each variable that it uses from there
 */
public record ClosureTemplate(int frameSize, List<Node> captures) {
  /** Fills in what a closure captures. It is made first, so that it can capture itself. */
  public Object[] capture(Object[] into, Object[] frame) {
    for (int i = 0; i < into.length; i++) {
      into[i] = captures.get(i).eval(frame);
    }
    return into;
  }

  public Object[] newFrame(Object[] captured) {

    Object[] frame = new Object[frameSize];
    frame[0] = captured;
    return frame;
  }
}
