package coda.cli.console;

import coda.context.Span;
import coda.context.syntax.Atom;
import coda.vm.json.JsonValue;
import coda.vm.runtime.JsonCall;
import java.util.List;
import java.util.Optional;

/** A call as a line of the console writes it: {@code f ARG with A, …}. */
record WrittenCall(Span function, Optional<JsonValue> argument, List<Atom> facts) {
  JsonCall toJsonCall(boolean explains) {
    return new JsonCall(argument, facts.stream().map(Atom::toFact).toList(), explains, function);
  }
}
