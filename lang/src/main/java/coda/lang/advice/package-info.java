/**
 * Static weaving of advice. Inference reports the app's named functions ({@link JoinPoints}) and
 * its advice ({@link AdviceWeaver}). Once all types are known, the weaver adds the effect of each
 * piece of advice to the functions that it may advise, so the verifier needs no notion of advice.
 *
 * <p>{@link TypeArguments} works out the types that code must pass at run time, for advice and
 * {@code typecase} to test. Nothing here reports an error: the typing rules of advice are in {@code
 * coda.lang.infer}.
 */
@Internal
@NullMarked
package coda.lang.advice;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
