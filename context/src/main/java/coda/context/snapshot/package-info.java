/**
 * Answers the goals of calls, on any number of threads at once and without the engine's lock.
 *
 * <ol>
 *   <li>A {@link CallPlan} is compiled once from the goals of a function.
 *   <li>The thread that changes the facts has a {@link SnapshotWriter}, which gives an immutable
 *       {@link Snapshot} of what the plan reads.
 *   <li>Each call opens a {@link CallContext} on a snapshot, with its given facts.
 * </ol>
 *
 * <p>{@link PlanCompiler} splits the predicates into those that the engine keeps up and those that
 * each call evaluates. {@link BodyCompiler} turns a goal or a rule into {@link CallStep}s. All
 * facts are kept as {@link Rows}, which are persistent, so what a call tells is private at no extra
 * cost.
 */
@Internal
@NullMarked
package coda.context.snapshot;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
