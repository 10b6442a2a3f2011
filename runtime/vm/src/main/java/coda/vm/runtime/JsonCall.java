package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.snapshot.FactList;
import coda.context.syntax.Fact;
import coda.lang.code.PlainType;
import coda.lang.core.CallableFunction;
import coda.support.Escapes;
import coda.support.text.ResourceGuard;
import coda.vm.events.ValueDecoder;
import coda.vm.events.ValueEncoder;
import coda.vm.exec.ChosenCase;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import coda.vm.json.ResultJson;
import coda.vm.values.Values;
import java.util.List;
import java.util.Optional;

/**
 * A call whose argument and result are JSON, as the HTTP API and the console make it. Values are
 * written as the fields of events are.
 *
 * @param argument an array for a function of several; for {@code unit}, it may be left out
 * @param place where a missing argument is reported
 */
public record JsonCall(
    Optional<JsonValue> argument, List<Fact> facts, boolean explains, Span place) {
  private static final int MAX_RESULT_MEGABYTES = 16;

  /** The result as JSON, and the choices if they were asked for. */
  public record Result(String value, Optional<List<ChosenCase>> choices) {
    public Json.Fields json() {
      Json.Fields result =
          json -> {
            json.writeFieldName("value");
            json.writeRawValue(value);
          };
      return choices
          .map(
              all ->
                  result
                      .and(Json.objects("choices", all.stream().map(Result::json).toList()))
                      .and(Json.string("text", render())))
          .orElse(result);
    }

    private static Json.Fields json(ChosenCase choice) {
      return ResultJson.place(choice.place())
          .and(Json.number("column", choice.place().column()))
          .and(Json.string("goal", choice.goal()))
          .and(
              json -> {
                json.writeFieldName("reasons");
                Json.object(json, ResultJson.of(choice.reasons()));
              })
          .and(
              Json.objects(
                  "passed_over", choice.passedOver().stream().map(ResultJson::of).toList()));
    }

    /** Returns the result and then each choice, in lines that are safe for a terminal. */
    public String render() {
      StringBuilder text = new StringBuilder(Escapes.visibleJson(value)).append('\n');
      for (ChosenCase choice : choices.orElse(List.of())) {
        text.append(Escapes.visible(choice.place() + ": takes `" + choice.goal() + "`"))
            .append('\n');
        choice.passedOver().forEach(why -> text.append(why.render().indent(2)));
        text.append(choice.reasons().render().indent(2));
      }
      return text.toString();
    }
  }

  /**
   * Runs a function on this thread.
   *
   * @throws DiagnosticException if the argument does not fit, or the facts are outside the envelope
   * @throws ActivationException on a run-time error
   */
  public Result runOn(ReadyCall call) {
    CallableFunction function = call.function();
    Object[] arguments = arguments(function);
    FactList given = FactList.of(facts);
    if (!explains) {
      return new Result(encode(call.call(arguments, given), function), Optional.empty());
    }
    ReadyCall.Explained explained = call.explain(arguments, given);
    return new Result(encode(explained.value(), function), Optional.of(explained.choices()));
  }

  private Object[] arguments(CallableFunction function) {
    List<PlainType> types = function.parameters();
    String signature = function.name() + " : " + function.signature();
    if (argument.filter(json -> json.content() != null).isEmpty()
        && types.equals(List.of(new PlainType.Tuple(List.of())))) {
      return new Object[] {Values.UNIT};
    }
    JsonValue json =
        argument.orElseThrow(
            () ->
                new DiagnosticException(
                    Diagnostic.error(
                        "json",
                        place,
                        "this lacks the argument of `" + function.name() + "`",
                        "give one for " + signature)));
    ValueDecoder decoder =
        new ValueDecoder(
            "argument of `" + function.name() + "`", "it", () -> "give one for " + signature);
    try {
      return types.size() == 1
          ? new Object[] {decoder.read(json, types.get(0))}
          : (Object[]) decoder.read(json, new PlainType.Tuple(types));
    } catch (ValueDecoder.Misfit misfit) {
      throw new DiagnosticException(misfit.diagnostic());
    }
  }

  private static String encode(Object value, CallableFunction function) {
    return ResourceGuard.guard(
        function.span(),
        () ->
            ValueEncoder.write(value, function.result(), length -> checkLength(length, function)));
  }

  private static void checkLength(int length, CallableFunction function) {
    if (length > MAX_RESULT_MEGABYTES << 20) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "too-much-output",
              function.span(),
              "the result is larger than the limit of " + MAX_RESULT_MEGABYTES + " MB",
              "return less"));
    }
  }
}
