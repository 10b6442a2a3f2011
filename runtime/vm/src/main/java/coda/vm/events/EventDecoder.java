package coda.vm.events;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.vm.binding.TypeBinding;
import coda.vm.json.JsonValue;
import coda.vm.values.EventValue;
import coda.vm.values.RecordValue;
import java.util.List;

/**
 * Decodes JSON as one type of event, with width subtyping: an object is an instance if it has at
 * least the declared fields, at their types. So is each record within it. A field whose type is an
 * option may be missing. The verifier relies on values having their types.
 */
public final class EventDecoder {

  private final Symbol.Event event;
  private final TypeBinding binding;
  private final List<String> labels;
  private final ValueDecoder fields;

  public EventDecoder(Symbol.Event event) {
    this.event = event;
    this.binding = TypeBinding.toEvent(event);
    this.labels = event.type().labels();
    this.fields =
        new ValueDecoder(
            event.name(),
            event.name(),
            () -> "correct the value, or the event's type at " + event.span());
  }

  public Symbol.Event event() {
    return event;
  }

  /**
   * Scores how well an object's labels fit, whatever their values. An object with all the required
   * fields scores above any without, and among those, more declared fields score higher.
   */
  public int matchScore(JsonValue object) {
    int present = 0;
    boolean complete = true;
    for (int i = 0; i < labels.size(); i++) {
      boolean has = object.fields().containsKey(labels.get(i));
      present += has ? 1 : 0;
      complete &= has || event.type().types().get(i) instanceof PlainType.OptionOf;
    }
    return complete ? present : Integer.MIN_VALUE + present;
  }

  /** Returns the event that an object is, or throws {@link ValueDecoder.Misfit}. */
  public EventValue read(JsonValue object) {
    return new EventValue(event, fields.record(object, event.type(), ""));
  }

  /** Returns the event that a Java record or map is, or throws {@link ValueDecoder.Misfit}. */
  public EventValue readData(Object data) {
    try {
      return new EventValue(event, (RecordValue) requireNonNull(binding.convert(data)));
    } catch (DiagnosticException e) {
      throw new ValueDecoder.Misfit(() -> e.diagnostics().get(0));
    }
  }
}
