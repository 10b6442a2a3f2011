package coda.openfeature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import dev.openfeature.sdk.Client;
import dev.openfeature.sdk.ErrorCode;
import dev.openfeature.sdk.FlagEvaluationDetails;
import dev.openfeature.sdk.MutableContext;
import dev.openfeature.sdk.OpenFeatureAPI;
import dev.openfeature.sdk.Value;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Asks through OpenFeature's own client. */
class CodaProviderTest {
  private static final String FLAGS =
      """
      context {
        system tester(string), screen.
        given targeting_key(string), plan(string), group(string), is_new, seats(int).
        oneof targeting_key(_).
        oneof plan(free), plan(pro).
      }
      type theme = Light | Dark
      let new_checkout () = adapt { | targeting_key(U), tester(U) -> true | _ -> false }
      let theme () = adapt { | group(night), is_new, screen -> Dark | screen -> Light }
      let quota () = adapt { | plan(free) -> 3 | plan(pro) -> 5000000000 }
      let banner () = adapt { | plan(pro) -> Some {text = "hi", sizes = [1, 2]} | _ -> None }
      let share () = adapt { | seats(?n) -> 100 / n | _ -> 0 }
      let ratio () = 0.5
      let partial () = adapt { | plan(pro) -> 1 }
      """;

  private static final Host HOST =
      Host.builder().source(new Source("shop.dl", "tester(ada). screen.")).build();
  private static final App APP = HOST.load(compile(FLAGS));
  private static final Client CLIENT = OpenFeatureAPI.getInstance().getClient();

  private static Program compile(String source) {
    return Coda.compile(new Source("flags.coda", source)).orElseThrow();
  }

  @BeforeAll
  static void register() {
    APP.start();
    CodaProvider provider =
        new CodaProvider(APP, "new-checkout", "theme", "quota", "banner", "share", "ratio");
    OpenFeatureAPI.getInstance().setProviderAndWait(provider);
    OpenFeatureAPI.getInstance().setProviderAndWait("reasons", provider.withReasons());
  }

  @AfterAll
  static void shutDown() {
    OpenFeatureAPI.getInstance().shutdown();
  }

  private static MutableContext user(String key, String plan) {
    return new MutableContext(key).add("plan", plan).add("unrelated", true);
  }

  @Test
  void eachTypeOfFlagHasItsValue() {
    assertThat(CLIENT.getBooleanValue("new-checkout", false, user("ada", "free"))).isTrue();
    assertThat(CLIENT.getBooleanValue("new_checkout", true, user("bob", "free"))).isFalse();
    assertThat(CLIENT.getIntegerValue("quota", 0, user("bob", "free"))).isEqualTo(3);
    assertThat(CLIENT.getLongValue("quota", 0L, user("bob", "pro"))).isEqualTo(5_000_000_000L);
    assertThat(CLIENT.getDoubleValue("ratio", 0.0, user("bob", "pro"))).isEqualTo(0.5);
    Value none = new Value("none");
    assertThat(CLIENT.getObjectValue("banner", none, user("bob", "free"))).isEqualTo(none);
    assertThat(
            CLIENT
                .getObjectValue("banner", none, user("bob", "pro"))
                .asStructure()
                .getValue("sizes")
                .asList())
        .containsExactly(new Value(1L), new Value(2L));
  }

  @Test
  void listsAndBooleansBecomeFacts() {
    MutableContext context =
        user("bob", "pro").add("group", List.of(new Value("staff"), new Value("night")));
    assertThat(CLIENT.getStringValue("theme", "", context.add("isNew", false))).isEqualTo("Light");
    assertThat(CLIENT.getStringDetails("theme", "", context.add("isNew", true)).getVariant())
        .isEqualTo("Dark");
  }

  @Test
  void reasonsAreGivenOnRequest() {
    Client client = OpenFeatureAPI.getInstance().getClient("reasons");
    assertThat(
            List.of(
                CLIENT.getBooleanDetails("new-checkout", false, user("ada", "pro")),
                client.getBooleanDetails("new-checkout", false, user("ada", "pro")),
                client.getBooleanDetails("new-checkout", false, user("bob", "pro")),
                client.getDoubleDetails("ratio", 0.0, user("bob", "pro"))))
        .map(details -> details.getReason())
        .containsExactly("UNKNOWN", "TARGETING_MATCH", "DEFAULT", "STATIC");
  }

  @Test
  void anErrorGivesTheDefaultAndItsCode() {
    assertFails("partial", user("bob", "pro"), ErrorCode.FLAG_NOT_FOUND);
    assertFails("theme", user("bob", "pro"), ErrorCode.TYPE_MISMATCH);
    assertFails("quota", user("bob", "pro"), ErrorCode.TYPE_MISMATCH);
    assertFails("quota", user("bob", "gold"), ErrorCode.INVALID_CONTEXT);
    assertFails("quota", user("bob", "free").add("is_new", "yes"), ErrorCode.INVALID_CONTEXT);
    assertFails("quota", new MutableContext().add("plan", "free"), ErrorCode.TARGETING_KEY_MISSING);
    assertFails("share", user("bob", "free").add("seats", 0), ErrorCode.GENERAL);
    HOST.retract("screen");
    assertFails("quota", user("bob", "free"), ErrorCode.PROVIDER_NOT_READY);
    HOST.tell("screen");
  }

  private static void assertFails(String flag, MutableContext context, ErrorCode code) {
    FlagEvaluationDetails<Integer> details = CLIENT.getIntegerDetails(flag, -1, context);
    assertThat(details.getErrorCode()).as(details.getErrorMessage()).isEqualTo(code);
    assertThat(details.getReason()).isEqualTo("ERROR");
    assertThat(details.getValue()).isEqualTo(-1);
  }

  @Test
  void aFlagThatCanFailIsRefusedAtOnce() {
    assertThatThrownBy(() -> new CodaProvider(APP, "partial"))
        .isInstanceOf(RejectedException.class);
  }
}
