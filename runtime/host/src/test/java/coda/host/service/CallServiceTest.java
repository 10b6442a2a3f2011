package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.vm.Host;
import coda.vm.json.JsonValue;
import coda.vm.runtime.JsonCall;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CallServiceTest {
  private static final String TILL =
      """
      context { system open. }
      let price (n : int) = adapt { | open -> n * 10 }
      """;

  @TempDir Path data;

  private static CompletableFuture<String> call(
      TestService host, String function, boolean trusted) {
    JsonValue argument = JsonValue.orText(new Source("argument", "2"));
    JsonCall call = new JsonCall(Optional.of(argument), List.of(), false, argument.span());
    return host.engine
        .calls
        .call("till", function, call, trusted)
        .thenApply(JsonCall.Result::value);
  }

  private static String price(TestService host) {
    return call(host, "price", true).join();
  }

  @Test
  void aPreparedFunctionIsKeptOverARestartAndByEachReplacement() throws Exception {
    try (TestService host = new TestService(data, "open.").start()) {
      host.deploy("till", TILL);
      assertThatThrownBy(call(host, "price", false)::join)
          .hasMessageContaining("not been prepared");
      assertThat(price(host)).isEqualTo("20");
    }
    try (TestService host = new TestService(data, "open.").start()) {
      TestService.eventually(() -> assertThat(host.states()).containsExactly("till RUNNING"));
      assertThat(call(host, "price", false).join()).isEqualTo("20");
      assertThat(host.deploy("till", TILL.replace("| open", "| not open")).verdict().isViable())
          .isFalse();
      assertThatThrownBy(() -> host.deploy("till", "let other () = 1"))
          .hasMessageContaining("--drop-call price");

      host.change(List.of("open"), List.of());
      assertThatThrownBy(() -> price(host)).hasMessageContaining("till is suspended");
      host.change(List.of(), List.of("open"));
      TestService.eventually(() -> assertThat(host.states()).containsExactly("till RUNNING"));
      assertThat(price(host)).isEqualTo("20");

      CallChanges dropping = new CallChanges(List.of(), List.of("price"));
      byte[] other = "let other () = 1".getBytes(StandardCharsets.UTF_8);
      assertThat(
              host.engine.deploy("till", other, false, Set.of(), dropping).join().status().calls())
          .isEmpty();
    }
  }

  @Test
  void noCallFailsDuringAReplacement() throws Exception {
    try (TestService host = new TestService(data, "open.").start()) {
      host.deploy("till", TILL);
      price(host);
      var replacing =
          CompletableFuture.runAsync(
              () ->
                  List.of("11", "12", "13")
                      .forEach(rate -> host.deploy("till", TILL.replace("10", rate))));
      while (!replacing.isDone()) {
        assertThat(price(host)).isIn("20", "22", "24", "26");
      }
      replacing.join();
      assertThat(price(host)).isEqualTo("26");
    }
  }

  @Test
  void aBlockedExternDelaysNeitherOtherCallsNorTheLoop() throws Exception {
    CompletableFuture<Long> entered = new CompletableFuture<>();
    CompletableFuture<Long> released = new CompletableFuture<>();
    Host.Builder builder =
        Host.builder()
            .source(new Source("host.dl", "open."))
            .extern(
                "slow",
                "int -> int",
                in -> {
                  entered.complete(0L);
                  return released.join();
                });
    try (TestService host = new TestService(data, builder).start()) {
      host.deploy("till", TILL + "extern slow : int -> int\nlet wait n = slow n");
      CompletableFuture<String> waiting = call(host, "wait", true);
      CompletableFuture.anyOf(entered, waiting).join();
      assertThat(price(host)).isEqualTo("20");
      host.change(List.of(), List.of("busy"));
      assertThatThrownBy(call(host, "price", false)::join).hasMessageContaining("has externs");
      released.complete(7L);
      assertThat(waiting.join()).isEqualTo("7");
    }
  }
}
