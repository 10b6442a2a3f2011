package coda.bench;

import coda.bench.Processes.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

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

  /** The peer gets a jar of its own, so that it opens no more files than it needs. */
  static void start(Processes processes) throws Exception {
    String main = BarePicocli.class.getName();
    processes.median(
        1,
        0,
        "jar",
        "cf",
        "bare.jar",
        "-C",
        Path.of("bench/target/classes").toAbsolutePath().toString(),
        main.replace('.', '/') + ".class");
    String classes =
        "bare.jar:"
            + CommandLine.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    processes.median(
        1,
        0,
        "java",
        "-Xshare:off",
        "-XX:DumpLoadedClassList=bare.list",
        "-cp",
        classes,
        main,
        "a");
    processes.median(
        1,
        0,
        "java",
        "-Xshare:dump",
        "-XX:SharedClassListFile=bare.list",
        "-XX:SharedArchiveFile=bare.jsa",
        "-cp",
        classes);
    Path museum = Path.of("apps/museum").toAbsolutePath();
    Run coda =
        processes.median(
            21,
            0,
            Processes.CODA,
            "verify",
            museum + "/guide.coda",
            "--host",
            museum + "/phone.dl");
    Run bare = processes.median(21, 0, "java", "-cp", classes, main, "a", "--host", "b");
    Run archived =
        processes.median(
            21,
            0,
            "java",
            "-XX:+UseSerialGC",
            "-XX:SharedArchiveFile=bare.jsa",
            "-cp",
            classes,
            main,
            "a",
            "--host",
            "b");
    Processes.heading("Command", "Time", "Coda / this");
    Processes.row("coda verify", coda, coda.over(coda));
    Processes.row("Bare picocli", bare, coda.over(bare));
    Processes.row("Bare picocli, with a class archive", archived, coda.over(archived));
  }
}
