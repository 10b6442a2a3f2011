package coda.analysis.evolution;

import coda.analysis.EvolutionGraph;
import java.util.List;
import java.util.Set;

/**
 * The states nearest to an app's present one, when only some of the host's facts change. Unlike the
 * whole evolution graph, it is small on a host of any size.
 *
 * @param graph whose nodes have only the facts in which they differ, and those that the trace
 *     changes
 * @param topics the names of all that can be picked
 * @param trace the steps of the failure that it shows, if any
 * @param walk the node before the first of those, and the node after each step. It is empty if
 *     there is no trace, or if that has too many states to draw.
 * @param isComplete false if there are more states on these topics than it has room for
 */
public record Neighbourhood(
    EvolutionGraph graph,
    List<String> topics,
    Set<String> picked,
    List<String> trace,
    List<Integer> walk,
    boolean isComplete) {}
