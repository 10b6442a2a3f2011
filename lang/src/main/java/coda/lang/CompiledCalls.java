package coda.lang;

import coda.context.host.CallHost;
import coda.lang.core.CallableFunction;
import java.util.List;

/**
 * An app with the calls of some of its functions, as the verifier sees them. It is never run.
 *
 * @param functions in the order of their names
 * @param app has a handler for each function, and reads the given predicates from a {@link
 *     CallHost}
 */
public record CompiledCalls(List<CallableFunction> functions, CompiledApp app) {
  public List<String> names() {
    return functions.stream().map(CallableFunction::name).toList();
  }
}
