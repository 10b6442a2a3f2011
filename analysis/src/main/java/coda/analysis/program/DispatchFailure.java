package coda.analysis.program;

import coda.context.syntax.Goal;
import coda.lang.history.Variation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goals that may all fail.
 *
 * @param variation the one that they belong to, or null for the dlets of a parameter
 */
public record DispatchFailure(Variation.@Nullable Cases variation, List<Goal> goals) {}
