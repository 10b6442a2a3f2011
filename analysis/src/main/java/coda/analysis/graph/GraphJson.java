package coda.analysis.graph;

import coda.analysis.EvolutionGraph;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Writes an evolution graph as one line of JSON. */
public final class GraphJson {
  private GraphJson() {}

  public static String of(EvolutionGraph graph) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField("initial", 0);
      json.writeArrayFieldStart("nodes");
      for (EvolutionGraph.Node node : graph.nodes()) {
        json.writeStartObject();
        json.writeNumberField("id", node.id());
        if (node.failure()) {
          json.writeBooleanField("failure", true);
        } else {
          json.writeFieldName("facts");
          json.writeArray(node.facts().toArray(String[]::new), 0, node.facts().size());
        }
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeArrayFieldStart("edges");
      for (EvolutionGraph.Edge edge : graph.edges()) {
        json.writeStartObject();
        json.writeNumberField("from", edge.from());
        json.writeNumberField("to", edge.to());
        json.writeStringField("action", edge.action());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }
}
