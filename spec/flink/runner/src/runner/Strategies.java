package runner;

import static runner.Pipelines.millis;

import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

final class Strategies {
  static WatermarkStrategy<Event> of(JsonNode settings) {
    WatermarkStrategy<Event> strategy = switch (settings.get("type").asText()) {
      case "ascending" -> WatermarkStrategy.forMonotonousTimestamps();
      case "bounded" -> WatermarkStrategy.forBoundedOutOfOrderness(millis(settings, "bound"));
      case "punctuated" -> context -> new Punctuated();
      case "atEndOfInput" -> WatermarkStrategy.noWatermarks();
      default -> throw Pipelines.unknown(settings);
    };
    if (!settings.has("period")) return context -> new AfterEachRecord(strategy.createWatermarkGenerator(context));
    return settings.has("idleAfter") ? strategy.withIdleness(millis(settings, "idleAfter")) : strategy;
  }

  /** Asks one of Flink's generators for its watermark after each record, and not on a timer. */
  private record AfterEachRecord(WatermarkGenerator<Event> generator) implements WatermarkGenerator<Event> {
    @Override
    public void onEvent(Event event, long timestamp, WatermarkOutput output) {
      generator.onEvent(event, timestamp, output);
      generator.onPeriodicEmit(output);
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
  }

  /** Each record with an even value is a marker. */
  private static final class Punctuated implements WatermarkGenerator<Event> {
    @Override
    public void onEvent(Event event, long timestamp, WatermarkOutput output) {
      if (event.value % 2 == 0) output.emitWatermark(new Watermark(timestamp));
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
  }
}
