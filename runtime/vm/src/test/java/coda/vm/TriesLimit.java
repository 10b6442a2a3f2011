package coda.vm;

import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/**
 * Tries each property of this module at most {@code -Dcoda.maxTries} times, if that is set. The
 * {@code quick} profile sets it. jqwik finds this class as a service.
 */
public final class TriesLimit implements AroundPropertyHook {
  @Override
  public PropagationMode propagateTo() {
    return PropagationMode.ALL_DESCENDANTS;
  }

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) throws Throwable {
    Integer limit = Integer.getInteger("coda.maxTries");
    if (limit != null) {
      context.attributes().setTries(Math.min(limit, context.attributes().tries().orElse(limit)));
    }
    return property.execute();
  }
}
