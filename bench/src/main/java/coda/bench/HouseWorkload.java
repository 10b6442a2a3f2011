package coda.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A house of many rooms, under apps whose text does not depend on their number. A broken one fails
 * in one room.
 */
enum HouseWorkload {
  /** One thermostat, with no default case and an invariant for each room. */
  ROOMS,
  /** The same, and it never heats with the window open. */
  REST,
  /** Four apps with outputs, under the host's policies. */
  APPS;

  private static final String THERMOSTAT =
      """
      context {
        system room(string), celsius(string, int), silent(string), window(string, string), skylight(string).
        :- heating(R), cooling(R).
        %s
      }
      let idle r = retract heating($r); retract cooling($r)
      let regulate r = adapt {
        | window($r, open) -> idle r
        | silent($r) -> idle r
        | window($r, shut), celsius($r, T), T < 19 -> retract cooling($r); tell heating($r)
        | window($r, shut), celsius($r, T), T > 26 -> retract heating($r); tell cooling($r)
        | window($r, shut), celsius($r, T), T >= 19, T <= 26 -> ()
      }
      on celsius(?r, ?degrees) -> regulate r
      on silent(?r) -> regulate r
      on window(?r, ?position), not skylight(?r) -> regulate r
      every 1m -> for room(?r) do regulate r done
      """;

  private static final Map<String, String> FOUR_APPS =
      Map.of(
          "presence.coda", "context { system phone.  output away.  away :- not phone for 10m. }",
          "heating.coda",
              """
      context {
        system celsius(string, int), window(string, string), away.
        output heater(string).
        heater(R) :- demand(R), window(R, shut) for 5m, not away.
      }
      on celsius(?r, T), T < 19 -> tell demand($r)
      on demand(?r), celsius(?r, T), T > 21 -> retract demand($r)
      on demand(?r), not celsius(?r, _) -> retract demand($r)
      """,
          "lights.coda",
              """
      context {
        system motion(string), skylight(string), away.
        output light(string, string).
        light(R, on) :- motion(R) within 2m, not away.
        light(R, on) :- motion(R), skylight(R).
      }
      """,
          "blackout.coda",
              "context { system room(string), away.  output light(string, string).  light(R, off) :- room(R), away. }");

  Processes.Run verify(Processes processes, int rooms, boolean broken) throws Exception {
    Map<String, String> apps =
        this == APPS
            ? FOUR_APPS
            : Map.of(
                "app.coda",
                THERMOSTAT.formatted(this == REST ? "never heating(R), window(R, open)." : ""));
    List<String> command = new ArrayList<>(List.of(Processes.CODA, "verify", "--host", "host.dl"));
    for (Map.Entry<String, String> app : new TreeMap<>(apps).entrySet()) {
      processes.write(app.getKey(), app.getValue());
      command.add(app.getKey());
    }
    command.addAll(this == APPS ? List.of("--together") : List.of());
    processes.write(
        "host.dl",
        VerificationWorkload.each(rooms, i -> room(broken && i == rooms / 2).replace("#", "r" + i))
            + (this == APPS
                ? "volatile phone. output away. never heater(R), window(R, open). never light(R, on), light(R, off).\n"
                : ""));
    return processes.median(3, broken ? 1 : 0, command.toArray(String[]::new));
  }

  private String room(boolean isOdd) {
    return "room(#). oneof celsius(#, 17..28), silent(#). oneof window(#, shut), window(#, open)"
        + (isOdd && this == ROOMS ? ", window(#, tilted)." : isOdd ? ". skylight(#)." : ".")
        + (this == APPS
            ? " volatile motion(#). output heater(#), light(#, on), light(#, off).\n"
            : "\n");
  }

  /**
   * Returns {@link #REST} in Promela. To spare SPIN, a reading is one of three regions and one room
   * changes at a time.
   */
  static String restForSpin(int rooms) {
    return """
        #define SILENT 3
        byte reading[%1$d]; bit open[%1$d]; bit heating[%1$d]; bit cooling[%1$d];
        inline regulate(r) {
          if
          :: open[r] || reading[r] == SILENT -> heating[r] = 0; cooling[r] = 0
          :: !open[r] && reading[r] == 0 -> cooling[r] = 0; heating[r] = 1
          :: !open[r] && reading[r] == 2 -> heating[r] = 0; cooling[r] = 1
          :: !open[r] && reading[r] == 1 -> skip
          fi;
          assert(!(heating[r] && (cooling[r] || open[r])))
        }
        active proctype app() {
          do
        %2$s  od
        }
        """
        .formatted(
            rooms,
            VerificationWorkload.each(
                rooms,
                room ->
                    (VerificationWorkload.each(
                                4,
                                value ->
                                    "  :: d_step { reading[#] = " + value + "; regulate(#) }\n")
                            + "  :: d_step { open[#] = !open[#]; regulate(#) }\n")
                        .replace("#", "" + room)));
  }
}
