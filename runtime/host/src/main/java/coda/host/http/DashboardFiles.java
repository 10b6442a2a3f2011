package coda.host.http;

import static java.util.Map.entry;

import io.vertx.core.http.HttpMethod;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The dashboard's files. They hold nothing of the host's, so they need no token. */
final class DashboardFiles {
  /** The page runs only its own scripts, and talks only to its host. */
  static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src blob: data:; "
          + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  private static final String PREACT = "/META-INF/resources/webjars/preact/10.28.0/";
  private static final String CODEMIRROR = "/META-INF/resources/webjars/codemirror/5.65.20/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final String PANZOOM = "/META-INF/resources/_static/at/panzoom/panzoom/4.6.2/";

  /** The files of the folder {@code lib}, which lie in the libraries' own jars. */
  private static final Map<String, String> LIBRARIES =
      Map.ofEntries(
          entry("lib/preact.js", PREACT + "dist/preact.umd.js"),
          entry("lib/preact-hooks.js", PREACT + "hooks/dist/hooks.umd.js"),
          entry("lib/codemirror.js", CODEMIRROR + "lib/codemirror.js"),
          entry("lib/codemirror.css", CODEMIRROR + "lib/codemirror.css"),
          entry("lib/codemirror-simple.js", CODEMIRROR + "addon/mode/simple.js"),
          entry("lib/uplot.js", UPLOT + "dist/uPlot.esm.js"),
          entry("lib/uplot.css", UPLOT + "dist/uPlot.min.css"),
          entry("lib/panzoom.js", PANZOOM + "dist/panzoom.es.js"));

  /** No such path can lead out of the page's folder. */
  private static final Pattern SCRIPT_OR_STYLE = Pattern.compile("[a-z]+/[a-z-]+\\.(js|css)");

  private DashboardFiles() {}

  static Stream<Route> routes() {
    return Stream.of(
        Route.open(HttpMethod.GET, "/", call -> read("page/index.html", "text/html")),
        Route.open(
            HttpMethod.GET,
            "/page/:folder/:name",
            call -> scriptOrStyle(call.pathParameter("folder") + "/" + call.name())));
  }

  private static Reply scriptOrStyle(String path) {
    String resource = LIBRARIES.getOrDefault(path, "page/" + path);
    if (!SCRIPT_OR_STYLE.matcher(path).matches() || Routes.class.getResource(resource) == null) {
      throw new Problem(404, "the dashboard has no such file");
    }
    return read(resource, path.endsWith(".js") ? "text/javascript" : "text/css");
  }

  private static Reply read(String resource, String type) {
    return Reply.text(type + "; charset=utf-8", Routes.resource(resource));
  }
}
