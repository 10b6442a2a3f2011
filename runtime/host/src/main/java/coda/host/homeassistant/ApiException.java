package coda.host.homeassistant;

import coda.context.DiagnosticException;
import coda.support.ExceptionMessages;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.net.http.WebSocketHandshakeException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertificateException;

/** Why Home Assistant cannot be used, and what to do about it. */
final class ApiException extends RuntimeException {
  final String help;

  /** Whether trying again is of no use, or does harm. */
  final boolean isFinal;

  ApiException(String message, String help) {
    this(message, help, false);
  }

  ApiException(String message, String help, boolean isFinal) {
    super(message);
    this.help = help;
    this.isFinal = isFinal;
  }

  /** Explains the failure of a connection or of a command. */
  static ApiException of(Throwable failure) {
    Throwable innermost = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      innermost = cause;
      if (cause instanceof ApiException explained) {
        return explained;
      } else if (cause instanceof ApiConnection.CommandFailure) {
        return new ApiException(
            "Home Assistant refuses a request: " + cause.getMessage(),
            "check that the token's user may read all entities, and see Home Assistant's log");
      } else if (cause instanceof DiagnosticException) {
        return notHomeAssistant("its answer cannot be read");
      } else if (cause instanceof WebSocketHandshakeException refusal) {
        return ofStatus(refusal.getResponse().statusCode());
      } else if (cause instanceof UnknownHostException
          || cause instanceof UnresolvedAddressException) {
        return new ApiException(
            "cannot connect: this machine does not know that name",
            "check its spelling, or write Home Assistant's IP address");
      } else if (cause instanceof CertificateException
          || cause instanceof CertPathBuilderException) {
        return new ApiException(
            "cannot connect: its certificate is not trusted, or is for another name",
            "use the name on the certificate, and name a private authority with --https-ca");
      }
    }
    String reason =
        innermost instanceof ConnectException || innermost instanceof ClosedChannelException
            ? "nothing answers at this address"
            : ExceptionMessages.describe(innermost);
    return new ApiException(
        "cannot connect: " + reason,
        "check that Home Assistant runs, and that this URL opens it in a browser; its usual port is 8123");
  }

  private static ApiException ofStatus(int status) {
    if (status == 403) {
      return new ApiException(
          "the server forbids this machine to connect (HTTP 403)",
          "after failed logins, remove its address from Home Assistant's ip_bans.yaml");
    }
    return notHomeAssistant("it answers HTTP " + status + " in place of a WebSocket");
  }

  static ApiException notHomeAssistant(String evidence) {
    return new ApiException(
        "this is not Home Assistant's API: " + evidence,
        "give the address of its front page, with no path; a proxy in between must pass WebSockets on");
  }

  static ApiException lost(String reason) {
    return new ApiException(reason, "check that Home Assistant runs, and see its log");
  }

  String reason() {
    return ExceptionMessages.describe(this);
  }
}
