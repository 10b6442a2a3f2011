/**
 * The foreign function interface. It checks an app's {@code extern} declarations against what the
 * host provides, and marshals values between the VM and Java at each call.
 */
@Internal
@NullMarked
package coda.vm.interop;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
