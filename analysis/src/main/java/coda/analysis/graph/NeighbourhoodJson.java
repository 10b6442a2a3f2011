package coda.analysis.graph;

import static java.util.Objects.requireNonNull;

import coda.analysis.EvolutionGraph;
import coda.analysis.evolution.Neighbourhood;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;

/** Writes a neighbourhood as one line of JSON, with the place of everything in a drawing of it. */
public final class NeighbourhoodJson {
  private NeighbourhoodJson() {}

  public static String of(Neighbourhood around) {
    EvolutionGraph graph = around.graph();
    Captions captions = new Captions();
    GraphLayout layout = LayeredLayout.compact(graph, captions, around.walk());
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      strings(json, "topics", around.topics());
      strings(json, "picked", around.picked());
      json.writeBooleanField("complete", around.isComplete());
      strings(json, "trace", around.trace());
      json.writeFieldName("walk");
      json.writeArray(
          around.walk().stream().mapToInt(Integer::intValue).toArray(), 0, around.walk().size());
      size(json, layout.width(), layout.height());
      json.writeArrayFieldStart("nodes");
      for (EvolutionGraph.Node node : graph.nodes()) {
        GraphLayout.Box box = layout.boxes().get(node.id());
        json.writeStartObject();
        json.writeBooleanField("failure", node.failure());
        strings(json, "lines", captions.of(node));
        place(json, box.x(), box.y());
        size(json, box.width(), box.height());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeArrayFieldStart("edges");
      for (int i = 0; i < graph.edges().size(); i++) {
        edge(json, graph.edges().get(i), layout.routes().get(i));
      }
      json.writeEndArray();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void edge(JsonGenerator json, EvolutionGraph.Edge edge, GraphLayout.Route route)
      throws IOException {
    json.writeStartObject();
    json.writeNumberField("from", edge.from());
    json.writeNumberField("to", edge.to());
    json.writeStringField("label", Captions.of(edge));
    GraphLayout.Position label = requireNonNull(route.label());
    place(json, label.x(), label.y());
    json.writeArrayFieldStart("points");
    for (GraphLayout.Position point : route.points()) {
      json.writeArray(new long[] {Math.round(point.x()), Math.round(point.y())}, 0, 2);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void strings(JsonGenerator json, String field, Collection<String> values)
      throws IOException {
    json.writeFieldName(field);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }

  private static void place(JsonGenerator json, double x, double y) throws IOException {
    json.writeNumberField("x", Math.round(x));
    json.writeNumberField("y", Math.round(y));
  }

  private static void size(JsonGenerator json, double width, double height) throws IOException {
    json.writeNumberField("width", Math.round(width));
    json.writeNumberField("height", Math.round(height));
  }
}
