package coda.host.drive;

import java.util.Comparator;

/** One thing that can be set on one device, such as the brightness of a lamp. */
public record Control(String device, String property) implements Comparable<Control> {
  private static final Comparator<Control> ORDER =
      Comparator.comparing(Control::device).thenComparing(Control::property);

  @Override
  public int compareTo(Control other) {
    return ORDER.compare(this, other);
  }
}
