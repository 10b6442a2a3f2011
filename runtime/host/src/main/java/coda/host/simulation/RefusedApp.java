package coda.host.simulation;

import coda.context.DiagnosticException;
import coda.vm.RejectedException;
import java.util.Map;

/**
 * An app that a simulation was to open with, and that it could not run.
 *
 * @param files the text of each by its name, the main file first
 * @param reason a {@link RejectedException} or a {@link DiagnosticException}
 */
public record RefusedApp(String name, Map<String, String> files, RuntimeException reason) {}
