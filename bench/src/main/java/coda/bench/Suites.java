package coda.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the suites that are named, or all. It is started from the repository's root. */
public final class Suites {
  /** Measures something and prints a table. */
  private interface Suite {
    void run(Processes processes) throws Exception;
  }

  private Suites() {}

  public static void main(String[] names) throws Exception {
    Map<String, Suite> suites = new LinkedHashMap<>();
    suites.put("start", RuntimeSuite::start);
    suites.put("vm", RuntimeSuite::programs);
    suites.put("dispatch", processes -> Warm.table(DispatchBenchmark.class, "In", "A choice"));
    suites.put("calls", processes -> CallSuite.decisions());
    suites.put("datalog", DatalogSuite::queries);
    suites.put("interpreters", DatalogSuite::interpreters);
    suites.put("demand", DemandSuite::goals);
    suites.put("updates", DatalogSuite::updates);
    suites.put("handlers", processes -> HandlerSuite.growth());
    suites.put("times", processes -> RunningTimesSuite.changes());
    suites.put("neighbours", processes -> NeighboursSuite.loads());
    suites.put("aggregates", processes -> AggregateSuite.changes());
    suites.put("loading", DatalogSuite::loading);
    suites.put("states", VerifierSuite::states);
    suites.put("houses", VerifierSuite::houses);
    suites.put("phones", VerifierSuite::phones);
    suites.put("programs", VerifierSuite::programs);
    suites.put("growth", GrowthSuite::sizes);
    suites.put(
        "records",
        processes -> Warm.table(SelectionBenchmark.class, "fields", "A round of the loop"));
    suites.put("advice", processes -> Warm.table(AdviceBenchmark.class, "advice", "A call"));
    suites.put("events", RecordSuite::events);
    suites.put("host", HostSuite::changes);
    suites.put("history", HostSuite::history);
    suites.put("tenants", HostSuite::tenants);
    suites.put("deploy", HostSuite::deployments);
    suites.put("reaction", ReactionSuite::motionLight);
    suites.put("fleet", FleetSuite::verify);
    if (!suites.keySet().containsAll(List.of(names))) {
      System.err.println("usage: bench/run [" + String.join(" | ", suites.keySet()) + "]…");
      System.exit(2);
    }
    Processes processes = new Processes(Files.createDirectories(Path.of("bench/target/work")));
    for (Map.Entry<String, Suite> suite : suites.entrySet()) {
      if (names.length == 0 || List.of(names).contains(suite.getKey())) {
        System.out.println("\n## " + suite.getKey() + "\n");
        suite.getValue().run(processes);
      }
    }
  }
}
