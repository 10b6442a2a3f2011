package coda.host.simulation;

import coda.context.syntax.Fact;
import coda.host.service.AppStatus;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.Set;

/**
 * A step, with how the host was once it had come to rest.
 *
 * @param states the state of each app
 */
public record TakenStep(
    UserStep step, ZonedDateTime time, Set<Fact> outputs, Map<String, AppStatus.State> states) {}
