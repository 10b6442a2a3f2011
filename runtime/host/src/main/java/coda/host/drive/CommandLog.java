package coda.host.drive;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.host.service.HostHistory;
import org.jspecify.annotations.Nullable;

/** Enters the commands to devices in the host's history, each with the output that it is for. */
public final class CommandLog {
  /** It records nothing. */
  public static final CommandLog NONE = new CommandLog(null);

  private final @Nullable HostHistory history;

  CommandLog(@Nullable HostHistory history) {
    this.history = history;
  }

  /** Says which control an output is about, before the driver hears that it has come or gone. */
  public void wished(Control control, Fact output) {
    if (history != null) {
      history.wished(control.device(), control.property(), output);
    }
  }

  void sent(Control control, Constant value) {
    if (history != null) {
      history.commanded(control.device(), control.property(), value);
    }
  }

  /** Says that a fact comes or goes as the answer to a command, before its report is submitted. */
  public void answered(Control control, Constant commanded, Fact reading, boolean holds) {
    if (history != null) {
      history.answered(control.device(), control.property(), commanded, reading, holds);
    }
  }
}
