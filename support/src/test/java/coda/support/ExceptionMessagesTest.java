package coda.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class ExceptionMessagesTest {
  @Test
  void anExceptionWithoutAMessageIsStillPutIntoWords() {
    assertThat(ExceptionMessages.describe(new IOException("Broken pipe"))).isEqualTo("Broken pipe");
    assertThat(ExceptionMessages.describe(new ClosedChannelException()))
        .isEqualTo("the connection is lost");
    assertThat(ExceptionMessages.describe(new TimeoutException()))
        .isEqualTo("no answer came in time");
    assertThat(ExceptionMessages.describe(new IOException())).isEqualTo("IOException");
  }
}
