package coda.host.drive;

import coda.context.syntax.Constant;
import java.util.Map;
import java.util.Optional;

/**
 * The devices of a {@link DeviceDriver}. It calls these methods from any thread with its lock held,
 * so none may block, or take a lock that is held during a call to the driver.
 */
public interface Actuators {
  /** Sends a command, which may be lost. */
  void send(Control control, Constant value);

  /**
   * Says why no command can be sent now, as in "it is offline". Call {@link DeviceDriver#returned}
   * when that ends.
   */
  Optional<String> obstacle(Control control);

  /** Tells whether a control can take a value. If not, it is never sent. */
  default boolean admits(Control control, Constant value) {
    return true;
  }

  /** Tells whether the device reports this property. If not, a command is not repeated. */
  boolean reports(Control control);

  /** Returns what a control is set to when no app wants anything of it any more. */
  Optional<Constant> defaultOf(Control control);

  /** Tells whether another driver has this control, so that its absence here is no problem. */
  default boolean isDrivenElsewhere(Control control) {
    return false;
  }

  /** Tells whether a change by hand is undone. */
  boolean isEnforced(Control control);

  /** Tells whether a reported value is as near to the target as the device will come. */
  default boolean agrees(Control control, Constant target, Constant reported) {
    return target.equals(reported);
  }

  /**
   * Tells whether a control makes sense beside the targets of its device, by property. The
   * brightness of a lamp that is to be off does not.
   */
  default boolean applies(Control control, Map<String, Constant> targets) {
    return true;
  }
}
