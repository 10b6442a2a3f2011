package coda.vm.binding;

import coda.support.Prose;
import coda.support.Spelling;
import java.util.List;
import java.util.Locale;

/** Matches names across the two languages, so that {@code userId} is {@code user_id}. */
final class LooseNames {
  private LooseNames() {}

  /**
   * Returns the index of a name or else of the one that differs only in case and underscores, or
   * -1.
   */
  static int indexOf(String name, List<String> names) {
    if (names.contains(name)) {
      return names.indexOf(name);
    }
    String key = key(name);
    List<String> alike = names.stream().filter(other -> key(other).equals(key)).toList();
    if (alike.size() > 1) {
      throw new Mismatch(name + " could be " + Prose.list(alike, "or"), "spell it as one of them");
    }
    return alike.isEmpty() ? -1 : names.indexOf(alike.get(0));
  }

  /**
   * Does as {@link #indexOf}, for a name that must be there.
   *
   * @param lack the start of the message, such as {@code Cart has no component}
   */
  static int require(String name, List<String> names, String lack) {
    int index = indexOf(name, names);
    if (index < 0) {
      throw new Mismatch(
          lack + " " + name,
          Spelling.suggest(
              name,
              names,
              "it has " + (names.isEmpty() ? "none" : Prose.abridged(names, 12, "and"))));
    }
    return index;
  }

  private static String key(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }
}
