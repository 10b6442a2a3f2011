/**
 * The client of a running host's HTTP API, which {@code deploy}, {@code status}, {@code logs} and
 * the live console use.
 */
@Internal
@NullMarked
package coda.cli.remote;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
