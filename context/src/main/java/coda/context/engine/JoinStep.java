package coda.context.engine;

/** One literal of a plan. It runs the steps after it once for each way in which it holds. */
interface JoinStep {
  /** Stops at the first solution, so a chain that ends here returns false if it has one. */
  JoinStep STOP = registers -> false;

  /** Returns false if the search should stop. */
  boolean run(int[] registers);
}
