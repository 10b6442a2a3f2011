package coda.lang.code;

import coda.context.Span;
import coda.lang.syntax.Pattern;
import java.util.List;

/** What a name refers to. */
public sealed interface Symbol {
  /** A variable, local or at the top of a file. */
  record Variable(Pattern.Variable binder) implements Symbol {}

  /** A function of the library that the VM implements, such as {@code String.length}. */
  record Primitive(String name, int arity) implements Symbol {}

  /** A declared event. */
  record Event(String name, PlainType.Fields type, Span span) implements Symbol {}

  /** A constructor, numbered within its type. */
  record Constructor(String name, int tag, boolean hasPayload) implements Symbol {
    public static final Constructor NONE = new Constructor("None", 0, false);
    public static final Constructor SOME = new Constructor("Some", 1, true);
  }

  /**
   * A function that the host provides.
   *
   * @param signature its type as text
   */
  record Extern(
      String name, List<PlainType> parameters, PlainType result, String signature, Span span)
      implements Symbol {}
}
