package coda.vm.lower;

import coda.lang.code.Code;
import coda.lang.code.Symbol;
import coda.lang.syntax.Pattern;
import coda.vm.exec.Fields;
import coda.vm.exec.Matcher;
import java.util.List;
import java.util.stream.IntStream;

/** Lowers patterns. */
final class Patterns {
  private final Code code;
  private final Variables variables;
  private final Records records;

  Patterns(Code code, Variables variables, Records records) {
    this.records = records;
    this.code = code;
    this.variables = variables;
  }

  Matcher lower(Pattern pattern, boolean isGlobal) {
    if (pattern instanceof Pattern.Variable variable) {
      return variables.declare(variable, isGlobal);
    } else if (pattern instanceof Pattern.Annotated annotated) {
      return lower(annotated.pattern(), isGlobal);
    } else if (pattern instanceof Pattern.Scalar scalar) {
      return new Matcher.Equal(scalar.value());
    } else if (pattern instanceof Pattern.Tuple tuple) {
      List<Matcher> items = lowerAll(tuple.items(), isGlobal);
      return Matcher.all(
          IntStream.range(0, items.size())
              .<Matcher>mapToObj(i -> new Matcher.Item(i, items.get(i)))
              .toList());
    } else if (pattern instanceof Pattern.RecordOf record) {
      return Matcher.all(
          record.fields().stream()
              .<Matcher>map(
                  field ->
                      new Fields.Test(
                          records.position(field.label()), lower(field.pattern(), isGlobal)))
              .toList());
    } else if (pattern instanceof Pattern.ListOf list) {
      List<Matcher> items = lowerAll(list.items(), isGlobal);
      Matcher cells = list.rest() == null ? Matcher.EMPTY_LIST : lower(list.rest(), isGlobal);
      for (int i = items.size() - 1; i >= 0; i--) {
        cells = new Matcher.Cell(items.get(i), cells);
      }
      return cells;
    } else if (pattern instanceof Pattern.Construct construct) {
      return new Matcher.Tagged(
          ((Symbol.Constructor) code.symbolOf(construct.constructor())).tag(),
          construct.payload() == null ? Matcher.ANYTHING : lower(construct.payload(), isGlobal));
    }
    return Matcher.ANYTHING;
  }

  private List<Matcher> lowerAll(List<Pattern> patterns, boolean isGlobal) {
    return patterns.stream().map(pattern -> lower(pattern, isGlobal)).toList();
  }
}
