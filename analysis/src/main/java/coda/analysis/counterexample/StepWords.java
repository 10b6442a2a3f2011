package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.ValueRegion;
import coda.analysis.model.VerificationInput;
import coda.analysis.program.Activation;
import coda.analysis.program.FactUpdate;
import coda.context.syntax.ColumnType;
import coda.lang.history.AbstractValue;
import coda.lang.history.AppHistory;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Words what an app does in a trace, with an example for each region. */
record StepWords(ExampleValues examples) {
  /** Says that a handler runs, and for which of the values that the model tells apart. */
  String handlerRuns(Activation activation) {
    AppHistory.Handler handler = requireNonNull(activation.handler());
    String values =
        activation.values().entrySet().stream()
            .map(each -> each.getKey() + " = " + examples.of(each.getValue()))
            .collect(Collectors.joining(", "));
    return (handler.isCall() ? "`%s` is called%s (%s)" : "`%s` runs%s (%s)")
        .formatted(
            Prose.shortened(handler.toString(), 80),
            values.isEmpty()
                ? ""
                : (handler.isCall() ? " with " : " for ") + Prose.shortened(values, 80),
            handler.span());
  }

  String update(FactUpdate change, Activation activation, VerificationInput app) {
    return example(change, app)
        + otherValues(regionsOf(change, app), activation)
        + " ("
        + change.span()
        + ")";
  }

  /** Returns an update with a constant in each column, but for the wildcards of a retract. */
  FactUpdate example(FactUpdate change, VerificationInput app) {
    List<Object> shown = new ArrayList<>(regionsOf(change, app));
    if (shown.contains(AbstractValue.Open.ALL)) {
      shown.replaceAll(column -> column == AbstractValue.Open.ALL ? column : examples.of(column));
    } else {
      shown =
          List.copyOf(
              examples.of(new AbstractFact(change.predicate(), List.copyOf(shown))).values());
    }
    return new FactUpdate(change.tell(), change.predicate(), shown, change.span());
  }

  /** Returns the columns of an update, with the region of its whole type for each computed one. */
  private static List<Object> regionsOf(FactUpdate change, VerificationInput app) {
    List<ColumnType> types = app.columnsOf(change.predicate());
    List<Object> columns = new ArrayList<>(change.columns());
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i) instanceof AbstractValue.Open open && open != AbstractValue.Open.ALL) {
        columns.set(i, ValueRegion.of(types.get(i)));
      }
    }
    return columns;
  }

  /**
   * Says that a value is only an example, if the app computes it. One that the activation is given
   * can be chosen by whoever replays the trace.
   */
  static String otherValues(List<Object> columns, Activation activation) {
    List<String> ranges =
        columns.stream()
            .filter(column -> column instanceof ValueRegion)
            .filter(column -> !activation.values().containsValue(column))
            .map(column -> (ValueRegion) column)
            .filter(region -> !ValueRegion.isSingle(region))
            .map(StepWords::range)
            .toList();
    return ranges.isEmpty()
        ? ""
        : ranges.size() == 1 ? ", or another value" + ranges.get(0) : ", or other values";
  }

  private static String range(ValueRegion region) {
    boolean whole = region.sort() == ValueRegion.Sort.WHOLE;
    if (region.low() == null) {
      return region.high() == null ? "" : (whole ? " up to " : " below ") + region.high();
    }
    if (region.high() == null) {
      return whole ? " from " + region.low() + " up" : " above " + region.low();
    }
    return (whole ? " from %s to %s" : " between %s and %s").formatted(region.low(), region.high());
  }
}
