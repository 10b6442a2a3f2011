package coda.host.house;

import coda.context.syntax.Constant;
import coda.host.service.DeviceLink;
import java.util.concurrent.ExecutionException;

/** A connection to a system of home automation. It reconnects by itself. */
public interface HouseLink extends DeviceLink {
  /** Starts connecting, and returns at once. */
  void open(HouseListener listener);

  /**
   * Asks a device to set a property. Any thread may call this, and it must not block. A command
   * that cannot be sent is dropped, since it is repeated until the device reports the value.
   */
  void send(String device, String property, Constant value);

  void close() throws InterruptedException, ExecutionException;
}
