package coda.vm;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.vm.exec.ResourceQuota;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a host lets its owner decide and hear, beyond the API. The defaults do for an embedded host.
 */
interface HostHooks {
  HostHooks NONE = new HostHooks() {};

  default ResourceQuota.@Nullable Limits limits() {
    return null;
  }

  /** Gives an app a new verdict, after a change that its old one does not cover. */
  default Verdict rejudge(App app, Supplier<Verdict> judge) {
    return judge.get();
  }

  default Appendable outputOf(App app, Appendable shared) {
    return shared;
  }

  /** Throws {@link DiagnosticException} to refuse the change that an app is about to see. */
  default void check(App reader) {}

  /** Hears of the facts of the host that have come or gone, before any app does. */
  default void changed(HostContext.Change change) {}

  /** Runs one turn of an app. */
  default void turn(App app, Runnable work) {
    work.run();
  }

  default void began(Span handler) {}
}
