package runner;

import static runner.Pipelines.LATE_TAG;
import static runner.Pipelines.millis;
import static runner.Pipelines.tapLate;

import java.util.Set;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.ReduceFunction;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.datastream.AllWindowedStream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.datastream.WindowedStream;
import org.apache.flink.streaming.api.windowing.windows.Window;

/** Keyed and unkeyed windows, which share no type in Flink's API. Flink 2 has no fold, so aggregate stands for it. */
@SuppressWarnings("unchecked")
final class Windows {
  static DataStream<Event> apply(DataStream<Event> stream, JsonNode settings, boolean byClock) {
    var results = settings.path("unkeyed").asBoolean()
        ? evaluate(windowAll(stream, settings.get("assigner"), byClock), settings)
        : evaluate(window(Pipelines.keyed(stream), settings.get("assigner"), byClock), settings);
    tapLate(results, LATE_TAG);
    return Set.of("sum", "min", "max").contains(settings.get("function").asText()) ? Pipelines.unlabelled(results) : results;
  }

  private static WindowedStream<Event, String, Window> window(
      KeyedStream<Event, String> stream, JsonNode assigner, boolean byClock) {
    if (!assigner.get("type").asText().equals("counting")) return stream.window(Assigners.of(assigner, byClock));
    long size = assigner.get("size").asLong();
    WindowedStream<Event, String, ?> windows =
        assigner.has("slide") ? stream.countWindow(size, assigner.get("slide").asLong()) : stream.countWindow(size);
    return (WindowedStream<Event, String, Window>) windows;
  }

  private static AllWindowedStream<Event, Window> windowAll(DataStream<Event> stream, JsonNode assigner, boolean byClock) {
    if (!assigner.get("type").asText().equals("counting")) return stream.windowAll(Assigners.of(assigner, byClock));
    long size = assigner.get("size").asLong();
    AllWindowedStream<Event, ?> windows =
        assigner.has("slide") ? stream.countWindowAll(size, assigner.get("slide").asLong()) : stream.countWindowAll(size);
    return (AllWindowedStream<Event, Window>) windows;
  }

  private static SingleOutputStreamOperator<Event> evaluate(WindowedStream<Event, String, Window> windows, JsonNode settings) {
    windows.allowedLateness(millis(settings, "allowedLateness"));
    if (!settings.path("dropsLate").asBoolean()) windows.sideOutputLateData(LATE_TAG);
    if (settings.has("trigger")) windows.trigger(Triggers.of(settings.get("trigger")));
    if (settings.has("evictor")) windows.evictor(Evictors.of(settings.get("evictor")));
    var sum = new Sum(settings.path("ordered").asBoolean());
    var describe = new Description(settings).keyed();
    return switch (settings.get("function").asText()) {
      case "reduce" -> windows.reduce(sum);
      case "aggregate", "fold" -> windows.aggregate(sum, Event.TYPE, Event.TYPE);
      case "process" -> windows.process(describe, Event.TYPE);
      case "reduce+process" -> windows.reduce(sum, describe, Event.TYPE);
      case "aggregate+process", "fold+process" -> windows.aggregate(sum, describe, Event.TYPE, Event.TYPE, Event.TYPE);
      case "sum" -> windows.sum("value");
      case "min" -> windows.min("value");
      case "max" -> windows.max("value");
      case "minBy" -> windows.minBy("value");
      case "maxBy" -> windows.maxBy("value");
      default -> throw Pipelines.unknown(settings);
    };
  }

  private static SingleOutputStreamOperator<Event> evaluate(AllWindowedStream<Event, Window> windows, JsonNode settings) {
    windows.allowedLateness(millis(settings, "allowedLateness"));
    if (!settings.path("dropsLate").asBoolean()) windows.sideOutputLateData(LATE_TAG);
    if (settings.has("trigger")) windows.trigger(Triggers.of(settings.get("trigger")));
    if (settings.has("evictor")) windows.evictor(Evictors.of(settings.get("evictor")));
    var sum = new Sum(settings.path("ordered").asBoolean());
    var describe = new Description(settings).unkeyed();
    return switch (settings.get("function").asText()) {
      case "reduce" -> windows.reduce(sum);
      case "aggregate", "fold" -> windows.aggregate(sum, Event.TYPE, Event.TYPE);
      case "process" -> windows.process(describe, Event.TYPE);
      case "reduce+process" -> windows.reduce(sum, describe, Event.TYPE);
      case "aggregate+process", "fold+process" -> windows.aggregate(sum, describe, Event.TYPE, Event.TYPE, Event.TYPE);
      case "minBy" -> windows.minBy("value");
      case "maxBy" -> windows.maxBy("value");
      default -> throw Pipelines.unknown(settings);
    };
  }

  private record Sum(boolean ordered) implements ReduceFunction<Event>, AggregateFunction<Event, Event, Event> {
    @Override
    public Event reduce(Event sum, Event event) {
      return sum.plus(event, ordered);
    }

    @Override
    public Event createAccumulator() {
      return new Event();
    }

    @Override
    public Event add(Event event, Event sum) {
      return reduce(sum, event);
    }

    @Override
    public Event merge(Event first, Event second) {
      return reduce(first, second);
    }

    @Override
    public Event getResult(Event sum) {
      return sum;
    }
  }
}
