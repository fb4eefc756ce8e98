package runner;

import static runner.Pipelines.millis;

import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.windowing.triggers.*;
import org.apache.flink.streaming.api.windowing.windows.Window;

final class Triggers {
  @SuppressWarnings("unchecked")
  static Trigger<Object, Window> of(JsonNode settings) {
    Trigger<?, ?> trigger = switch (settings.get("type").asText()) {
      case "eventTime" -> EventTimeTrigger.create();
      case "processingTime" -> ProcessingTimeTrigger.create();
      case "count" -> CountTrigger.of(settings.get("count").asLong());
      case "continuousEventTime" -> ContinuousEventTimeTrigger.of(millis(settings, "interval"));
      case "continuousProcessingTime" -> ContinuousProcessingTimeTrigger.of(millis(settings, "interval"));
      case "delta" -> DeltaTrigger.of(
          settings.get("threshold").asDouble(), Event::distance, Event.TYPE.createSerializer(new SerializerConfigImpl()));
      case "purging" -> PurgingTrigger.of(of(settings.get("inner")));
      case "processingTimeout" -> ProcessingTimeoutTrigger.of(
          of(settings.get("inner")),
          millis(settings, "timeout"),
          settings.get("restartOnRecord").asBoolean(),
          settings.get("resetOnTimeout").asBoolean());
      case "custom" -> new ByValue();
      default -> throw Pipelines.unknown(settings);
    };
    return (Trigger<Object, Window>) trigger;
  }

  /** A user's own: the record's value says what to do, and every timer fires the window. */
  private static final class ByValue extends Trigger<Event, Window> {
    @Override
    public TriggerResult onElement(Event event, long timestamp, Window window, TriggerContext context) {
      if (event.value == 0) return TriggerResult.PURGE;
      if (event.value == 1) return TriggerResult.FIRE;
      if (event.value == 2) return TriggerResult.FIRE_AND_PURGE;
      if (event.value == 3) context.registerProcessingTimeTimer(context.getCurrentProcessingTime() + 3);
      else context.registerEventTimeTimer(timestamp + event.value - 6);
      return TriggerResult.CONTINUE;
    }

    @Override
    public TriggerResult onEventTime(long time, Window window, TriggerContext context) {
      return TriggerResult.FIRE;
    }

    @Override
    public TriggerResult onProcessingTime(long time, Window window, TriggerContext context) {
      return TriggerResult.FIRE_AND_PURGE;
    }

    @Override
    public void clear(Window window, TriggerContext context) {}
  }
}
