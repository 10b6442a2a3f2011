package coda.vm.exec;

import coda.context.Span;
import coda.context.explain.Explanation;
import java.util.List;

/**
 * A case that a call has chosen, by a dispatch or for a parameter.
 *
 * @param reasons why its goal held
 * @param passedOver why the goal of each case before it did not hold
 */
public record ChosenCase(
    Span place, String goal, Explanation reasons, List<Explanation> passedOver) {}
