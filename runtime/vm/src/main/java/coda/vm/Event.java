package coda.vm;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.vm.binding.PlainReader;
import coda.vm.json.JsonValue;

/**
 * An event that an app has emitted.
 *
 * @param json an object with the declared fields, in the order of their labels
 */
public record Event(String name, String json) {
  /**
   * Returns the event as a record, whose components are some of its fields, or as a {@code Map}.
   *
   * @throws DiagnosticException if the class or a value does not fit
   */
  public <T> T as(Class<T> type) {
    return PlainReader.event(name, JsonValue.object(new Source("<" + name + ">", json)), type);
  }
}
