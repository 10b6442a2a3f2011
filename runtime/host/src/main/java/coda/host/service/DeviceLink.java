package coda.host.service;

import java.util.List;

/** A connection to devices, as the API shows it. Any thread may call this. */
public interface DeviceLink {
  LinkStatus status();

  /** Says what is wrong with the last messages of devices, in a few lines for each. */
  List<String> problems();

  /** Returns each device that is offline, or is not as apps want it. */
  default List<DeviceProblem> devices() {
    return List.of();
  }

  /** Returns how many emitted events wait to be sent over this link. */
  default long unpublished() {
    return 0;
  }
}
