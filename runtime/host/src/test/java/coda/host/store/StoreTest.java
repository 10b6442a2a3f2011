package coda.host.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  @TempDir Path data;

  /** Makes a database of format 1, and returns the one identity that it had under any name. */
  private UUID createFormat1() {
    UUID identity = identityAtStart(null);
    try (Sqlite database = new Sqlite(data.resolve("coda.db"), "coda.db")) {
      database.update("DROP TABLE inbox");
      database.update("DROP TABLE outbox");
      database.update("DROP TABLE history");
      database.update("DROP TABLE effects");
      database.update("PRAGMA user_version = 1");
    }
    return identity;
  }

  private UUID identityAtStart(@Nullable String host) {
    try (Store store = Store.open(data.resolve("coda.db"), "coda.db", true)) {
      return store.identity(host);
    }
  }

  @Test
  void aStartWithoutANameClaimsTheIdentityOfFormat1() {
    UUID old = createFormat1();
    assertThat(identityAtStart(null)).isEqualTo(old);
    assertThat(identityAtStart("copy")).isNotEqualTo(old);
    assertThat(identityAtStart(null)).isEqualTo(old);
  }

  @Test
  void aStartWithANameClaimsItToo() {
    UUID old = createFormat1();
    assertThat(identityAtStart("north")).isEqualTo(old);
    assertThat(List.of(old, identityAtStart("copy"), identityAtStart(null)))
        .doesNotHaveDuplicates();
    assertThat(identityAtStart("north")).isEqualTo(old);
  }
}
