package coda.lang.syntax;

import coda.context.Span;
import org.jspecify.annotations.Nullable;

/** One use of a value, constructor, type, event or label, perhaps as {@code Module.name}. */
public record Name(@Nullable String module, String text, Span span) {
  public boolean isConstructor() {
    return Character.isUpperCase(text.codePointAt(0));
  }

  @Override
  public String toString() {
    return module == null ? text : module + "." + text;
  }
}
