package coda.vm.lower;

import coda.lang.code.Code;
import coda.lang.code.Symbol;
import coda.lang.syntax.Pattern;
import coda.vm.exec.FieldNodes;
import coda.vm.exec.PatternMatcher;
import java.util.List;
import java.util.stream.IntStream;

/** Lowers patterns. */
final class PatternLowering {
  private final Code code;
  private final VariableResolver variables;
  private final RecordLowering records;

  PatternLowering(Code code, VariableResolver variables, RecordLowering records) {
    this.records = records;
    this.code = code;
    this.variables = variables;
  }

  PatternMatcher lower(Pattern pattern, boolean isGlobal) {
    if (pattern instanceof Pattern.Variable variable) {
      return variables.declare(variable, isGlobal);
    } else if (pattern instanceof Pattern.Annotated annotated) {
      return lower(annotated.pattern(), isGlobal);
    } else if (pattern instanceof Pattern.Scalar scalar) {
      return new PatternMatcher.Equal(scalar.value());
    } else if (pattern instanceof Pattern.Tuple tuple) {
      List<PatternMatcher> items = lowerAll(tuple.items(), isGlobal);
      return PatternMatcher.all(
          IntStream.range(0, items.size())
              .<PatternMatcher>mapToObj(i -> new PatternMatcher.Item(i, items.get(i)))
              .toList());
    } else if (pattern instanceof Pattern.RecordOf record) {
      return PatternMatcher.all(
          record.fields().stream()
              .<PatternMatcher>map(
                  field ->
                      new FieldNodes.Test(
                          records.position(field.label()), lower(field.pattern(), isGlobal)))
              .toList());
    } else if (pattern instanceof Pattern.ListOf list) {
      List<PatternMatcher> items = lowerAll(list.items(), isGlobal);
      PatternMatcher cells =
          list.rest() == null ? PatternMatcher.EMPTY_LIST : lower(list.rest(), isGlobal);
      for (int i = items.size() - 1; i >= 0; i--) {
        cells = new PatternMatcher.Cell(items.get(i), cells);
      }
      return cells;
    } else if (pattern instanceof Pattern.Construct construct) {
      return new PatternMatcher.Tagged(
          ((Symbol.Constructor) code.symbolOf(construct.constructor())).tag(),
          construct.payload() == null
              ? PatternMatcher.ANYTHING
              : lower(construct.payload(), isGlobal));
    }
    return PatternMatcher.ANYTHING;
  }

  private List<PatternMatcher> lowerAll(List<Pattern> patterns, boolean isGlobal) {
    return patterns.stream().map(pattern -> lower(pattern, isGlobal)).toList();
  }
}
