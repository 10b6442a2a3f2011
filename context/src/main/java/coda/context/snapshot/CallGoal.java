package coda.context.snapshot;

/** A goal of a {@link CallPlan}, which a {@link CallContext} of that plan can be asked. */
public final class CallGoal {}
