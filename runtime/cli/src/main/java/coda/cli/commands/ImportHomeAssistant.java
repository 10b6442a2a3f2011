package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.homeassistant.Endpoint;
import coda.host.homeassistant.HomeAssistantImport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "home-assistant",
    description = "Print the entities and areas of a running Home Assistant.")
final class ImportHomeAssistant extends Subcommand {
  @Parameters(
      paramLabel = "URL",
      description =
          "Its address: http[s]://HOST[:PORT]. The token is " + Endpoint.TOKEN_VARIABLE + ".")
  private String url = "";

  @Mixin private AuthoritiesFlag https = new AuthoritiesFlag();

  ImportHomeAssistant(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    workspace
        .out()
        .print(
            HomeAssistantImport.hostFile(
                Endpoint.parse(url, https.authorities(workspace), System.getenv())));
    return ExitCode.DONE;
  }
}
