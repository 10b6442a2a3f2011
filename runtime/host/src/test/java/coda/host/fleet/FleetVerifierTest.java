package coda.host.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.host.service.TestService;
import coda.vm.Coda;
import coda.vm.Host;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A profile says enough of a host's apps to predict what its policies make of a newcomer. */
class FleetVerifierTest {
  private static final String OUTPUTS =
      "volatile dark, late.  output light(on), light(off), fan.\n";
  private static final String HOUSE = OUTPUTS + "never light(on), light(off).";
  private static final String DUSK =
      "context { system dark.  output light(string).  light(on) :- dark within 1m. }";
  private static final String CURFEW =
      "context { system late.  output light(string).  light(off) :- late. }";

  @TempDir Path folder;
  private final Map<String, byte[]> profiles = new TreeMap<>();

  private void join(String id, String hostFile, Map<String, String> apps) throws IOException {
    try (TestService host = new TestService(folder.resolve(id), hostFile).start()) {
      apps.forEach(host::deploy);
      host.change(List.of(), List.of("dark"));
      profiles.put(id, ProfileJson.write(host.engine.profile().join()).getBytes(UTF_8));
    }
  }

  private static FleetVerifier verifier(String name, String source) {
    return new FleetVerifier(
        name, Coda.compile(new Source("app.coda", source)).orElseThrow(), Host::builder);
  }

  private List<String> groups(FleetVerifier verifier) {
    return verifier.verify(profiles).stream()
        .map(group -> group.outcome() + " " + group.hosts())
        .toList();
  }

  @Test
  void aNewcomerIsJudgedWithTheAppsThatItTouches() throws Exception {
    join("bare", HOUSE, Map.of());
    join("fanned", HOUSE, Map.of("air", "context { output fan.  fan. }"));
    join("lax", OUTPUTS, Map.of("dusk", DUSK));
    join("lit", HOUSE, Map.of("dusk", DUSK));
    join("lit2", HOUSE, Map.of("dusk", DUSK));
    FleetVerifier curfew = verifier("curfew", CURFEW);
    assertThat(groups(curfew))
        .containsExactly("VIABLE [bare, fanned, lax]", "REJECTED [lit, lit2]");
    assertThat(curfew.verifications()).isEqualTo(3);
    assertThat(groups(verifier("dusk", CURFEW)))
        .containsExactly("VIABLE [bare, fanned, lax, lit, lit2]");
  }

  @Test
  void hostsThatDifferOnlyInAPolicyOrAnOutputShareNoVerdict() throws Exception {
    join("a", HOUSE, Map.of());
    join("b", HOUSE + "  never light(off), dark.", Map.of());
    join("c", "volatile dark, late.  output light(on).", Map.of());
    assertThat(groups(verifier("curfew", CURFEW)))
        .containsExactly("VIABLE [a]", "REJECTED [b]", "REJECTED [c]");
  }

  @Test
  void aProfileOfTheFirstReleaseIsStillRead() {
    String profile =
        """
        {"format":1,"files":[{"name":"h.dl","header":"unknown","text":"printer."}],"flipped":[],"externs":[]}
        """;
    profiles.put("old", profile.getBytes(UTF_8));
    assertThat(
            groups(
                verifier(
                    "till", "context { system printer. }  let main () = adapt { printer -> () }")))
        .containsExactly("VIABLE [old]");
  }
}
