package coda.host.http;

import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.host.service.ContextLists;
import coda.host.service.HostService;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The JSON of a context: its facts, its envelope with what controls for it need, what it derives,
 * and its outputs.
 */
final class ContextJson {

  private ContextJson() {}

  static Json.Fields of(HostService.Facts facts) {
    return Json.strings("facts", facts.stated())
        .and(envelope(facts.envelope(), facts.stated()))
        .and(Json.strings("constraints", facts.constraints()));
  }

  static Json.Fields of(ContextLists.Declarations found) {
    return envelope(found.page(), found.stated()).and(Json.number("total", found.total()));
  }

  static Json.Fields of(ContextLists.FactList list, ContextLists.Page page) {
    return Json.objects("facts", page.of(list.entries()).stream().map(ContextJson::of).toList())
        .and(Json.number("total", list.entries().size()))
        .and(Json.strings("absent", list.absent()));
  }

  private static Json.Fields of(ContextLists.Entry entry) {
    return Json.string("fact", entry.fact().toString())
        .and(Json.string("kind", ResultJson.word(entry.kind())))
        .and(
            entry.kind() == ContextLists.Kind.OUTPUT
                ? Json.strings("apps", entry.apps())
                : json -> {});
  }

  private static Json.Fields envelope(List<Variability> declarations, List<Fact> facts) {
    Map<Predicate, List<Fact>> stated =
        facts.stream().collect(Collectors.groupingBy(Fact::predicate));
    return Json.objects(
        "envelope", declarations.stream().map(declared -> of(declared, stated)).toList());
  }

  private static Json.Fields of(Variability declared, Map<Predicate, List<Fact>> stated) {
    return Json.string("kind", declared.count() == Variability.Count.ANY ? "volatile" : "oneof")
        .and(Json.strings("members", declared.members()))
        .and(Json.bool("may_be_empty", declared.count() != Variability.Count.ONE))
        .and(
            Json.objects(
                "patterns",
                declared.members().stream()
                    .map(member -> of(member, stated.getOrDefault(member.predicate(), List.of())))
                    .toList()));
  }

  private static Json.Fields of(Variability.Member member, List<Fact> stated) {
    return Json.string("text", member.toString())
        .and(Json.string("predicate", member.predicate().name()))
        .and(Json.objects("columns", member.slots().stream().map(ContextJson::of).toList()))
        .and(
            Json.objects(
                "stated",
                stated.stream()
                    .filter(member::matches)
                    .map(
                        fact ->
                            Json.string("text", fact.toString())
                                .and(Json.strings("values", fact.values())))
                    .toList()));
  }

  private static Json.Fields of(Variability.Slot slot) {
    if (slot instanceof Variability.Range range) {
      return Json.string("low", range.low().unquoted())
          .and(Json.string("high", range.high().unquoted()))
          .and(Json.bool("whole", range.whole()));
    }
    return slot instanceof Variability.Open open
        ? Json.bool("numbers", open.numbers()).and(Json.bool("strings", open.strings()))
        : Json.string("value", slot.toString());
  }

  static Json.Fields ofOutputs(Map<Fact, List<String>> publishers) {
    return Json.objects(
        "outputs",
        publishers.entrySet().stream()
            .map(
                output ->
                    Json.string("fact", output.getKey().toString())
                        .and(Json.strings("apps", output.getValue())))
            .toList());
  }

  static Json.Fields ofDerived(List<HostService.Derived> predicates) {
    return Json.objects(
        "predicates",
        predicates.stream()
            .map(
                each ->
                    Json.string(
                            "goal",
                            each.predicate()
                                .applied(Collections.nCopies(each.predicate().arity(), "_")))
                        .and(Json.strings("facts", each.first()))
                        .and(Json.number("count", each.count())))
            .toList());
  }
}
