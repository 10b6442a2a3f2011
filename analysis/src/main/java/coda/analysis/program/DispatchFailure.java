package coda.analysis.program;

import coda.context.Span;
import coda.context.syntax.Goal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goals that may all fail.
 *
 * @param variation where they are written, or null for the dlets of a parameter
 * @param name the variable that the variation was bound to, if any
 * @param inputs the constant or region of each splice of the dispatch, as far as they are known
 */
public record DispatchFailure(
    @Nullable Span variation, @Nullable String name, List<Goal> goals, List<Object> inputs) {
  /** A rejection shows at most this many of the variations that were appended. */
  public static final int MAX_SHOWN = 20;
}
