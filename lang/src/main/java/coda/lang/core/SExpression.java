package coda.lang.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An atom, or a list with a head, for {@link CorePrinter} to lay out. A list goes on one line if it
 * fits. Otherwise each item after the leading atoms gets an indented line of its own.
 *
 * @param items null for an atom
 * @param width the length of the text on one line
 */
record SExpression(String head, @Nullable List<SExpression> items, int width) {
  private static final int LINE_WIDTH = 80;

  static SExpression atom(Object text) {
    return new SExpression(text.toString(), null, text.toString().length());
  }

  /**
   * Makes a list. A part is an S-expression, a list of parts, null for nothing, or an atom's text.
   */
  static SExpression list(String head, @Nullable Object... parts) {
    List<SExpression> items = new ArrayList<>();
    for (Object part : parts) {
      add(part, items);
    }
    return new SExpression(
        head, items, head.length() + 2 + items.stream().mapToInt(item -> item.width + 1).sum());
  }

  private static void add(@Nullable Object part, List<SExpression> items) {
    if (part instanceof List<?> parts) {
      parts.forEach(each -> add(each, items));
    } else if (part != null) {
      items.add(part instanceof SExpression item ? item : atom(part));
    }
  }

  void write(StringBuilder text, int indent) {
    if (items == null) {
      text.append(head);
      return;
    }
    text.append('(').append(head);
    boolean broken = false;
    for (SExpression item : items) {
      broken |= item.items != null && indent + width > LINE_WIDTH;
      item.write(text.append(broken ? "\n" + " ".repeat(indent + 2) : " "), indent + 2);
    }
    text.append(')');
  }
}
