package coda.bench;

import coda.bench.Processes.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The command's start and the VM, as whole processes. */
final class RuntimeSuite {
  private RuntimeSuite() {}

  static void programs(Processes processes) throws Exception {
    Processes.heading("Program", "Coda", "OCaml bytecode", "Java", "Coda / OCaml", "Coda / Java");
    for (String name : List.of("fib", "sort", "records")) {
      Path source = Path.of("bench/programs", name).toAbsolutePath();
      processes.write(name + ".ml", Files.readString(Path.of(source + ".ml")));
      processes.median(1, 0, "ocamlc", "-o", name + ".byte", name + ".ml");
      Run coda = processes.median(3, 0, Processes.CODA, "run", source + ".coda");
      Run ocaml = processes.median(3, 0, "ocamlrun", name + ".byte");
      Run java = processes.median(3, 0, Processes.java(PlainPrograms.class, name));
      if (!coda.output().equals(ocaml.output()) || !coda.output().equals(java.output())) {
        throw new IllegalStateException("the versions of " + name + " disagree");
      }
      Processes.row(name, coda, ocaml, java, coda.over(ocaml), coda.over(java));
    }
  }

  /** The commands take turns, so that a change in the machine's load falls on all alike. */
  static void start(Processes processes) throws Exception {
    String classes =
        Path.of(HelloWorld.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            .toString();
    Path museum = Path.of("apps/museum").toAbsolutePath();
    Map<String, String[]> commands = new LinkedHashMap<>();
    commands.put(
        "A Java hello world", new String[] {"java", "-cp", classes, HelloWorld.class.getName()});
    commands.put("`coda --version`", new String[] {Processes.CODA, "--version"});
    commands.put(
        "`coda verify`",
        new String[] {
          Processes.CODA, "verify", museum + "/guide.coda", "--host", museum + "/phone.dl"
        });
    // The first command has the class archive made, in the background.
    processes.coda(0, "--version");
    Thread.sleep(20_000);
    Map<String, List<Double>> times = new LinkedHashMap<>();
    for (int round = 0; round < 21; round++) {
      for (Map.Entry<String, String[]> command : commands.entrySet()) {
        times
            .computeIfAbsent(command.getKey(), name -> new ArrayList<>())
            .add(processes.median(1, 0, command.getValue()).seconds());
      }
    }
    times.values().forEach(Collections::sort);
    double hello = times.values().iterator().next().get(10);
    Processes.heading("Command", "Time", "Against hello world");
    times.forEach(
        (name, sorted) ->
            Processes.row(
                name,
                String.format(Locale.ROOT, "%.0f ms", sorted.get(10) * 1000),
                String.format(Locale.ROOT, "%.1f×", sorted.get(10) / hello)));
  }
}
