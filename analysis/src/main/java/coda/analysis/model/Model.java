package coda.analysis.model;

import coda.analysis.program.BooleanProgram;

/** An app on a host: its Boolean program, and what the program's variables mean. */
public record Model(BooleanProgram program, ContextEncoding context, HostWitnesses witnesses) {
  public VerificationInput input() {
    return context.input;
  }
}
