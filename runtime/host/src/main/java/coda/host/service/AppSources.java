package coda.host.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import coda.context.Diagnostic;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.bundle.Bundle;
import coda.vm.json.JsonValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads and compiles the sources of apps. It has a thread of its own, so that an editor hears of an
 * error without waiting for any verification.
 */
public final class AppSources {
  private static final int MAX_WAITING = 8;

  /** No source file starts with a brace. */
  private static final Pattern OBJECT = Pattern.compile("\\s*\\{\\s*\"");

  private static final int SNIFFED_BYTES = 256;

  private final HostLoop loop;
  private final Deployments deployments;

  /** The thread ends when it has been idle for a while, so nothing need stop it. */
  private final ExecutorService compiler =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          task -> {
            Thread thread = new Thread(task, "compiler");
            thread.setDaemon(true);
            return thread;
          });

  AppSources(HostLoop loop, Deployments deployments) {
    this.loop = loop;
    this.deployments = deployments;
  }

  /** Gives the text of each file of a deployed app by its name, the main file first. */
  public CompletableFuture<Map<String, String>> files(String name) {
    return loop.submit(HostLoop.Need.NOTHING, () -> deployments.named(name).bundle)
        .thenApplyAsync(bundle -> Bundle.read(bundle, name).files());
  }

  /** Gives the errors and warnings of an app, which is compiled and not verified. */
  public CompletableFuture<List<Diagnostic>> check(byte[] content, boolean isBundle) {
    Supplier<List<Diagnostic>> work = () -> compile("app", content, isBundle).diagnostics();
    try {
      return CompletableFuture.supplyAsync(work, compiler);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(
          new RefusedException(
              RefusedException.Reason.BUSY,
              "the host has " + Prose.count(MAX_WAITING, "app") + " to check already"));
    }
  }

  /** Compiles a bundle, one source file, or a JSON object that lists several. */
  static Compilation compile(String name, byte[] content, boolean isBundle) {
    if (isBundle) {
      return Coda.open(content, name);
    }
    String start = new String(content, 0, Math.min(content.length, SNIFFED_BYTES), ISO_8859_1);
    if (OBJECT.matcher(start).lookingAt()) {
      Map<String, String> files = filesOf(JsonValue.object(SourceFiles.decode("<body>", content)));
      return Coda.open(new Bundle(files, "").write(name), name);
    }
    return Coda.compile(SourceFiles.decode(name + ".coda", content));
  }

  private static Map<String, String> filesOf(JsonValue body) {
    JsonValue list = body.allowing("files").required("files");
    Map<String, String> files = new LinkedHashMap<>();
    for (JsonValue file : list.items()) {
      JsonValue name = file.allowing("name", "text").required("name");
      if (!name.string().matches("[^/\\\\]{1,255}")) {
        throw name.refuse("this cannot be the name of a file", "leave out its folder");
      }
      if (files.put(name.string(), file.required("text").string()) != null) {
        throw name.refuse("this file is given twice", "keep one of the two");
      }
    }
    if (files.values().stream().findFirst().orElse("").isBlank()) {
      throw list.refuse("the app's source is blank", "list its main file first");
    }
    return files;
  }
}
