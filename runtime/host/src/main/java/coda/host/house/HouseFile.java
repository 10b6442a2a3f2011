package coda.host.house;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import coda.context.Source;
import coda.context.syntax.Fact;
import coda.support.Escapes;
import coda.support.Prose;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Writes a house as a host file: the facts of each device, room by room, and then the rules. */
public final class HouseFile {
  private static final int WIDTH = 120;

  private static final String PREFACE =
      """
      % Say what the system cannot know in a file of your own, and pass both, as in --host house.dl,roles.dl:
      %   kind(study_plug, heater).  located(study_plug, study).  default(freezer, switched, on).  enforced(freezer).
      """;

  private HouseFile() {}

  /** Returns the rules that make an envelope, outputs and policies from the facts of devices. */
  public static Source rules() {
    try (InputStream in = requireNonNull(HouseFile.class.getResourceAsStream("rules.dl"))) {
      return new Source("<house>", new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the devices of a system, such as "Zigbee2MQTT". */
  public static String write(String system, List<DeviceDescription> devices) {
    return write(system, devices, List.of());
  }

  /** Writes the devices of a system, and after them a comment for each of some notes. */
  public static String write(String system, List<DeviceDescription> devices, List<String> notes) {
    StringBuilder out = new StringBuilder();
    comment(out, Prose.count(devices.size(), "device") + ", imported from " + system + ".");
    out.append(PREFACE);
    List<DeviceDescription> sorted =
        devices.stream()
            .sorted(
                Comparator.comparing(
                        DeviceDescription::room, Comparator.nullsLast(Comparator.naturalOrder()))
                    .thenComparing(DeviceDescription::name))
            .toList();
    for (int i = 0; i < sorted.size(); i++) {
      DeviceDescription device = sorted.get(i);
      out.append('\n');
      if (i == 0 || !Objects.equals(device.room(), sorted.get(i - 1).room())) {
        comment(out, device.room() == null ? "In no room" : "Room: " + device.room());
      }
      write(out, device);
    }
    if (!notes.isEmpty()) {
      out.append('\n');
      notes.forEach(note -> comment(out, note));
    }
    return out.append('\n').append(rules().text()).toString();
  }

  private static void write(StringBuilder out, DeviceDescription device) {
    int lineStart = out.length();
    String gap = "";
    for (Fact fact : HouseVocabulary.describe(device)) {
      String clause = fact + ".";
      if (!gap.isEmpty() && out.length() - lineStart + gap.length() + clause.length() > WIDTH) {
        lineStart = out.append('\n').length();
      }
      out.append(gap).append(clause);
      gap = "  ";
    }
    out.append('\n');
    device.skipped().forEach(part -> comment(out.append("  "), "not understood: " + part));
  }

  /** The text comes from outside, so it must not be able to end the comment. */
  private static void comment(StringBuilder out, String text) {
    out.append("% ").append(Escapes.visible(text.replaceAll("\\R", " "))).append('\n');
  }
}
