package runner;

import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.windowing.evictors.CountEvictor;
import org.apache.flink.streaming.api.windowing.evictors.DeltaEvictor;
import org.apache.flink.streaming.api.windowing.evictors.Evictor;
import org.apache.flink.streaming.api.windowing.evictors.TimeEvictor;
import org.apache.flink.streaming.api.windowing.windows.Window;
import org.apache.flink.streaming.runtime.operators.windowing.TimestampedValue;

final class Evictors {
  @SuppressWarnings("unchecked")
  static Evictor<Object, Window> of(JsonNode settings) {
    boolean after = settings.path("after").asBoolean();
    Evictor<?, ?> evictor = switch (settings.get("type").asText()) {
      case "count" -> CountEvictor.of(settings.get("count").asLong(), after);
      case "time" -> TimeEvictor.of(Pipelines.millis(settings, "span"), after);
      case "delta" -> DeltaEvictor.of(settings.get("threshold").asDouble(), Event::distance, after);
      case "custom" -> new ByValue(after);
      default -> throw Pipelines.unknown(settings);
    };
    return (Evictor<Object, Window>) evictor;
  }

  /** A user's own, which can empty a window: multiples of 3 go. */
  private record ByValue(boolean after) implements Evictor<Event, Window> {
    @Override
    public void evictBefore(Iterable<TimestampedValue<Event>> records, int size, Window window, EvictorContext context) {
      if (!after) evict(records);
    }

    @Override
    public void evictAfter(Iterable<TimestampedValue<Event>> records, int size, Window window, EvictorContext context) {
      if (after) evict(records);
    }

    private static void evict(Iterable<TimestampedValue<Event>> records) {
      for (var iterator = records.iterator(); iterator.hasNext(); ) {
        if (iterator.next().getValue().value % 3 == 0) iterator.remove();
      }
    }
  }
}
