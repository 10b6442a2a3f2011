package coda.analysis.model;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import java.util.List;
import java.util.Set;

/**
 * What an app that has run before brings to a proof of its rests, besides its facts.
 *
 * @param taken for each of its {@code on} handlers of goals, in order, the answers that it has run
 *     for and that still hold. It is empty if they are not known, or if the app is about to start
 *     again.
 * @param published the outputs that the host has from it
 */
public record AppPast(List<Set<List<Constant>>> taken, Set<Fact> published) {}
