package coda.analysis.program;

import coda.analysis.logic.Formula;

/** A way from one location of a procedure to another. */
public sealed interface Edge {
  Location to();

  /** Returns where this way is open. */
  default Formula guard() {
    return Formula.TRUE;
  }

  /** Changes nothing. */
  record Step(Formula guard, Location to) implements Edge {}

  /** Tells or retracts. */
  record Update(Assignment assignment, Location to) implements Edge {}

  /** Runs a procedure, and goes on from each way in which that ends. */
  record Call(Formula guard, Procedure callee, Location to) implements Edge {}
}
