package coda.bench;

import static java.util.stream.Collectors.joining;

import coda.bench.Processes.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Soufflé, compiled to C++ and run on all cores.
 *
 * @param binary from {@code CODA_SOUFFLE}
 * @param headers from {@code CODA_SOUFFLE_INCLUDE}, or else beside the binary as it is installed
 */
record Souffle(Path binary, Path headers) {
  private static final Pattern ATOM = Pattern.compile("(\\w+)\\((\\w+),(\\w+)\\)");

  static Optional<Souffle> fromEnvironment() {
    String headers = System.getenv().getOrDefault("CODA_SOUFFLE_INCLUDE", "../include");
    return Optional.ofNullable(System.getenv("CODA_SOUFFLE"))
        .map(binary -> Path.of(binary).toAbsolutePath())
        .map(binary -> new Souffle(binary, binary.resolveSibling(headers)));
  }

  /** Counts a workload's answers. Its program is compiled only if no earlier run left it. */
  Run count(DatalogWorkload workload, Processes processes)
      throws IOException, InterruptedException {
    Map<String, StringBuilder> tables = new TreeMap<>();
    for (Matcher fact = ATOM.matcher(workload.facts()); fact.find(); ) {
      tables
          .computeIfAbsent(fact.group(1), name -> new StringBuilder())
          .append(fact.group(2) + "\t" + fact.group(3) + "\n");
    }
    String program =
        ATOM.matcher(workload.rules())
                .results()
                .map(atom -> ".decl " + atom.group(1) + "(x:number,y:number)\n")
                .distinct()
                .collect(joining())
            + tables.keySet().stream().map(name -> ".input " + name + "\n").collect(joining())
            + (".printsize " + workload.goal() + "\n")
            + workload.rules();
    Processes own =
        new Processes(
            processes.directory().resolve("souffle/" + Integer.toHexString(program.hashCode())));
    for (Map.Entry<String, StringBuilder> table : tables.entrySet()) {
      own.write(table.getKey() + ".facts", table.getValue());
    }
    String jobs = "-j" + Runtime.getRuntime().availableProcessors();
    if (!Files.exists(own.directory().resolve("peer"))) {
      own.write("peer.dl", program);
      own.median(1, 0, binary.toString(), jobs, "-g", "peer.cpp", "peer.dl");
      String compile = "g++ -std=c++17 -O3 -march=native -fopenmp -I\"$0\" peer.cpp -o peer";
      own.median(1, 0, "sh", "-c", compile, headers.toString());
    }
    Run run = own.median(1, 0, "./peer", jobs);
    return new Run(run.seconds(), run.megabytes(), run.output().split("\t")[1]);
  }
}
