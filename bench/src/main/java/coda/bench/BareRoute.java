package coda.bench;

import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * The peer of the host: a Vert.x route that commits one SQLite row for each request, as durably.
 */
public final class BareRoute {
  private BareRoute() {}

  public static void main(String[] arguments) throws SQLException {
    Connection connection =
        DriverManager.getConnection("jdbc:sqlite:" + Path.of(arguments[0], "bare.db"));
    try (Statement setup = connection.createStatement()) {
      setup.execute("PRAGMA journal_mode = WAL");
      setup.execute("PRAGMA synchronous = FULL");
      setup.execute("CREATE TABLE facts (id INTEGER PRIMARY KEY, fact TEXT)");
    }
    PreparedStatement write =
        connection.prepareStatement("INSERT OR REPLACE INTO facts VALUES (1, ?)");
    Vertx vertx = Vertx.vertx();
    Router router = Router.router(vertx);
    router
        .patch("/v1/context")
        .handler(
            exchange ->
                exchange
                    .request()
                    .body()
                    .compose(
                        body ->
                            vertx.executeBlocking(
                                () -> {
                                  write.setString(1, body.toString());
                                  return write.executeUpdate();
                                }))
                    .onSuccess(rows -> exchange.end("{}"))
                    .onFailure(exchange::fail));
    System.out.println(
        "listening on http://127.0.0.1:"
            + vertx
                .createHttpServer()
                .requestHandler(router)
                .listen(0, "127.0.0.1")
                .await()
                .actualPort());
  }
}
