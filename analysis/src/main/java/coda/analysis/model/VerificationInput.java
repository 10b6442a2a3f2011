package coda.analysis.model;

import coda.context.host.HostContext;
import coda.context.syntax.Fact;
import coda.lang.CompiledApp;
import java.util.List;

/**
 * What is verified.
 *
 * @param facts the app's own, as they are now
 * @param started whether its start has committed, and so will not run again
 */
public record VerificationInput(
    CompiledApp app, HostContext host, List<Fact> facts, boolean started) {}
