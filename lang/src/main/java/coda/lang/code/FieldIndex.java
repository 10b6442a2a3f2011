package coda.lang.code;

import static java.util.stream.Collectors.joining;

import coda.lang.syntax.Pattern;
import java.util.List;

/**
 * The position of a field among the sorted fields of its record: a constant, plus the indexes that
 * enclosing definitions were passed.
 */
public record FieldIndex(int constant, List<Pattern.Variable> variables) {
  @Override
  public String toString() {
    if (variables.isEmpty()) {
      return Integer.toString(constant);
    }
    return variables.stream().map(Pattern.Variable::name).collect(joining(" + "))
        + (constant == 0 ? "" : (constant > 0 ? " + " : " - ") + Math.abs(constant));
  }
}
