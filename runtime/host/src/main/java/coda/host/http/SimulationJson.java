package coda.host.http;

import coda.host.service.Agenda;
import coda.host.simulation.RefusedApp;
import coda.host.simulation.Simulator;
import coda.host.simulation.TakenStep;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;

/**
 * The JSON of a simulation: its clock, what is due, its steps, and the apps that it has refused.
 */
final class SimulationJson {
  private SimulationJson() {}

  static Json.Fields of(Agenda.Reading clock, Simulator.Progress progress) {
    return time(clock.time())
        .and(Json.string("zone", nameOf(clock.time().getZone())))
        .and(Json.number("elapsed_ms", clock.elapsed()))
        .and(Json.objects("due", clock.items().stream().map(SimulationJson::of).toList()))
        .and(Json.objects("steps", progress.steps().stream().map(SimulationJson::of).toList()))
        .and(Json.number("opening_steps", progress.opening()))
        .and(Json.objects("refused", progress.refused().stream().map(SimulationJson::of).toList()));
  }

  /** A browser knows the names of regions, and plain offsets. */
  private static String nameOf(ZoneId zone) {
    return zone.normalized().equals(ZoneOffset.UTC) ? "UTC" : zone.normalized().getId();
  }

  private static Json.Fields time(ZonedDateTime time) {
    return Json.string("time", DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time));
  }

  private static Json.Fields of(Agenda.Item item) {
    return Json.string("kind", ResultJson.word(item.kind()))
        .and(Json.string("app", item.app()))
        .and(Json.string("subject", item.subject()))
        .and(Json.string("period", item.period()))
        .and(Json.number("left_ms", item.left()));
  }

  private static Json.Fields of(TakenStep taken) {
    return Json.string("command", taken.step().command()).and(time(taken.time()));
  }

  private static Json.Fields of(RefusedApp app) {
    return Json.string("name", app.name())
        .and(
            Json.objects(
                "files",
                app.files().entrySet().stream()
                    .map(
                        file ->
                            Json.string("name", file.getKey())
                                .and(Json.string("text", file.getValue())))
                    .toList()))
        .and(
            json -> {
              json.writeFieldName("problem");
              Json.object(json, Problem.of(app.reason()).orElseThrow().json());
            });
  }
}
