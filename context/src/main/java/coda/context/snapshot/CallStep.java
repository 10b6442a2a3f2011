package coda.context.snapshot;

import coda.context.syntax.Constant;

/** One step of a join. It runs the next step once for each way in which its literal holds. */
interface CallStep {
  CallStep STOP = (frame, call) -> false;

  /** Returns false to end the whole join, as no more solutions are wanted. */
  boolean run(Constant[] frame, CallContext call);
}
