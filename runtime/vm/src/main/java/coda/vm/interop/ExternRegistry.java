package coda.vm.interop;

import coda.analysis.Failure;
import coda.lang.code.Symbol;
import coda.support.Spelling;
import coda.vm.natives.Native;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The externs of a host, by name. */
public final class ExternRegistry {
  private final Map<String, ForeignFunction> provided;

  public ExternRegistry(Map<String, ForeignFunction> provided) {
    this.provided = Map.copyOf(provided);
  }

  /** Returns the type of each extern, by its name. */
  public Map<String, String> signatures() {
    return provided.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, extern -> extern.getValue().signature()));
  }

  /** Returns a failure for each extern that is missing, or has another type. */
  public List<Failure> check(List<Symbol.Extern> wanted) {
    List<Failure> failures = new ArrayList<>();
    for (Symbol.Extern extern : wanted) {
      ForeignFunction found = provided.get(extern.name());
      if (found == null) {
        String advice =
            "run the app on a host that has it; a Java program adds one with Host.Builder.extern";
        failures.add(
            failure(
                extern,
                "does not provide " + extern.name(),
                Spelling.suggest(extern.name(), provided.keySet(), advice)));
      } else if (!compact(found.signature()).equals(compact(extern.signature()))) {
        failures.add(
            failure(
                extern,
                "provides " + extern.name() + " with the type " + found.signature(),
                "make the two types agree"));
      }
    }
    return failures;
  }

  private static String compact(String signature) {
    return signature.replaceAll("\\s+", "");
  }

  private static Failure failure(Symbol.Extern extern, String what, String help) {
    return new Failure(
        Failure.Kind.EXTERN, extern.span(), "the host " + what, List.of(), List.of(), help);
  }

  /** Returns an extern. One that {@link #check} would not pass fails when it is called. */
  public Native link(Symbol.Extern extern) {
    ForeignFunction found = provided.get(extern.name());
    if (found != null && check(List.of(extern)).isEmpty()) {
      return new ExternCall(extern, found);
    }
    return (arguments, io) -> {
      throw ExternCall.failure(extern, new IllegalStateException("the host does not provide it"));
    };
  }
}
