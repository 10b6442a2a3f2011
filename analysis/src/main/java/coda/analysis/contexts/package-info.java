/**
 * What the analysis knows of the app's facts at one moment, how updates change that, and what goals
 * hold in it. It is exact until a value is computed, and a safe bound from then on.
 */
@NullMarked
package coda.analysis.contexts;

import org.jspecify.annotations.NullMarked;
