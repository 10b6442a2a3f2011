package coda.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The peer of {@code coda run --events}: reads each line as a tree, and applies the same test. */
public final class JacksonLoop {
  private JacksonLoop() {}

  public static void main(String[] arguments) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    StringBuilder out = new StringBuilder();
    try (BufferedReader lines = Files.newBufferedReader(Path.of(arguments[0]))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonNode weather = mapper.readTree(line);
        if (weather.get("temperature").asDouble() > 39.0 && weather.get("wind").asDouble() > 58.0) {
          out.append(weather.get("location").asText()).append('\n');
        }
      }
    }
    System.out.print(out);
  }
}
