package coda.bench;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The least that a command on picocli does. */
@Command(name = "hello", mixinStandardHelpOptions = true)
final class BarePicocli implements Runnable {
  @Parameters private String file = "";

  @Option(names = "--host")
  private String host = "";

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new BarePicocli()).execute(arguments));
  }

  @Override
  public void run() {
    System.out.println(file + " on " + host);
  }
}
