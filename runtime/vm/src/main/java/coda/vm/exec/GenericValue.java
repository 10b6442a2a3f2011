package coda.vm.exec;

/**
 * A name of a generic definition: a closure that waits for field offsets and types. An {@link
 * InstantiateNode} puts those in the first slots of a frame, and runs it.
 */
public final class GenericValue {
  private final Node instance;
  private final ClosureTemplate template;
  private final Object[] captured;

  public GenericValue(Node instance, ClosureTemplate template, Object[] captured) {
    this.instance = instance;
    this.template = template;
    this.captured = captured;
  }

  Object instantiate(Object[] arguments, Machine machine) {
    Object[] frame = template.newFrame(captured);
    System.arraycopy(arguments, 0, frame, 1, arguments.length);
    return instance.eval(frame, machine);
  }
}
