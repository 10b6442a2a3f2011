package coda.analysis.solve;

import coda.analysis.contexts.Question;
import coda.lang.history.Variation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goals that may all fail.
 *
 * @param variation the one that they belong to, or null for the dlets of a parameter
 */
public record Miss(Variation.@Nullable Cases variation, List<Question> goals) {}
