package coda.host.http;

import coda.host.service.Agenda;
import coda.lang.code.PlainType;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.util.List;
import java.util.stream.IntStream;

/** The JSON of the events that apps declare, with what a form for each needs. */
final class EventJson {
  private EventJson() {}

  static Json.Fields of(List<Agenda.DeclaredEvent> events) {
    return Json.objects("events", events.stream().map(EventJson::of).toList());
  }

  private static Json.Fields of(Agenda.DeclaredEvent declared) {

    return Json.string("name", declared.event().name())
        .and(Json.string("app", declared.app()))
        .and(Json.bool("handled", declared.handled()))
        .and(fieldsOf(declared.event().type()));
  }

  private static Json.Fields fieldsOf(PlainType.Fields type) {
    return Json.objects(
        "fields",
        IntStream.range(0, type.labels().size())
            .mapToObj(i -> field(type.labels().get(i), type.types().get(i)))
            .toList());
  }

  private static Json.Fields field(String name, PlainType type) {
    return Json.string("name", name)
        .and(Json.bool("optional", type instanceof PlainType.OptionOf))
        .and(kindOf(type instanceof PlainType.OptionOf option ? option.item() : type));
  }

  /**
   * A type whose constructors hold nothing is a choice. What has no simpler kind is written as
   * JSON.
   */
  private static Json.Fields kindOf(PlainType type) {
    if (type instanceof PlainType.Fields record) {
      return Json.string("type", "record").and(fieldsOf(record));
    } else if (type instanceof PlainType.Data data
        && data.variants().get().stream().allMatch(each -> each.payload() == null)) {
      return Json.string("type", "choice")
          .and(
              Json.strings(
                  "choices",
                  data.variants().get().stream().map(each -> each.constructor().name()).toList()));
    }
    return Json.string(
        "type", type instanceof PlainType.Simple simple ? ResultJson.word(simple) : "json");
  }
}
