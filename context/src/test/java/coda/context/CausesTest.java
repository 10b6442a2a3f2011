package coda.context;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.support.Causes;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class CausesTest {
  @Test
  void anExceptionWithoutAMessageIsStillPutIntoWords() {
    assertThat(Causes.describe(new IOException("Broken pipe"))).isEqualTo("Broken pipe");
    assertThat(Causes.describe(new ClosedChannelException())).isEqualTo("the connection is lost");
    assertThat(Causes.describe(new TimeoutException())).isEqualTo("no answer came in time");
    assertThat(Causes.describe(new IOException())).isEqualTo("IOException");
  }
}
