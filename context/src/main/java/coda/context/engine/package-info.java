/**
 * Evaluates Datalog bottom-up, and keeps the results up to date as facts change. Start reading at
 * {@link Database}.
 *
 * <ul>
 *   <li>Evaluation: rules are split into strata, and a {@link Stratum} is computed by semi-naive
 *       evaluation when a goal first needs it.
 *   <li>Demand: a goal that can do without a large stratum has it rewritten by {@link MagicSets}.
 *       {@link GoalSource} decides when.
 *   <li>Maintenance: later changes are applied by {@link DeleteRederive}.
 *   <li>Joins: {@link JoinPlanner} compiles a body to an index nested-loop join, which is a chain
 *       of {@link JoinStep}s in the order that {@link JoinOrder} picks.
 *   <li>Storage: {@link ConstantTable} interns constants as ints, a {@link RowSet} packs tuples of
 *       them, and a {@link HashIndex} finds rows by key.
 * </ul>
 *
 * <p>A new kind of literal gets its step in {@link JoinPlanner} and its priority in {@link
 * JoinOrder}. If it reads a relation, {@link CompiledRule} also needs a premise for it, so that
 * changes reach the rule. {@link coda.context.syntax} lists the places outside this package.
 *
 * <p>Rules must be safe and stratified; {@link coda.context.check} checks that. Nothing here is
 * thread-safe, and a database shares its state with those layered on it.
 */
@Internal
@NullMarked
package coda.context.engine;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
