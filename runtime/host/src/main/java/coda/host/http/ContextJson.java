package coda.host.http;

import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.host.service.HostService;
import coda.vm.json.Json;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The JSON of a context: its facts, its envelope with what controls for it need, what it derives,
 * and its outputs.
 */
final class ContextJson {
  private static final int MAX_STATED_FOR_A_MEMBER = 50;

  private ContextJson() {}

  static Json.Fields of(HostService.Facts facts) {
    Map<Predicate, List<Fact>> stated =
        facts.stated().stream().collect(Collectors.groupingBy(Fact::predicate));
    return Json.strings("facts", facts.stated())
        .and(
            Json.objects(
                "envelope",
                facts.envelope().stream().map(declared -> of(declared, stated)).toList()))
        .and(Json.strings("constraints", facts.constraints()));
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
                    .limit(MAX_STATED_FOR_A_MEMBER)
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
        ? Json.bool("numbers", open.numbers())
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
