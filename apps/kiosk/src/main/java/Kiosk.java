import coda.context.Source;
import coda.vm.*;

public class Kiosk {
  public static void main(String[] args) {
    String code = """
        context { system device(string). }
        extern shout : string -> string
        let main () = adapt { | device(screen) -> println (shout "hello") }
        """;
    Program program = Coda.compile(new Source("kiosk.coda", code)).orElseThrow();
    Host host = Host.builder()
        .source(new Source("kiosk.dl", "device(screen)."))
        .extern("shout", "string -> string", in -> in.get(0).toString().toUpperCase())
        .build();

    try (App app = host.load(program)) {
      host.retract(Facts.of("device", "screen"));
      System.out.println(app.state()); // prints SUSPENDED
      host.tell(Facts.of("device", "screen").and("device", "bell"));
      app.start(); // prints HELLO
      System.out.println(app.query("device(D)").rows()); // prints [[bell], [screen]]
    }
  }
}
