package runner;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.state.KeyedStateStore;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.functions.windowing.ProcessAllWindowFunction;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.api.windowing.windows.Window;
import org.apache.flink.util.Collector;

/** A window's process function. It writes all that it can see into the result's label. */
final class Description implements Serializable {
  private final boolean ordered;
  private final boolean showsWatermark;
  private final boolean countsPerWindow;
  private final boolean countsPerKey;

  Description(JsonNode settings) {
    ordered = settings.path("ordered").asBoolean();
    showsWatermark = settings.path("showsWatermark").asBoolean();
    countsPerWindow = settings.path("countsPerWindow").asBoolean();
    countsPerKey = settings.path("countsPerKey").asBoolean();
  }

  ProcessWindowFunction<Event, Event, String, Window> keyed() {
    return new ProcessWindowFunction<>() {
      @Override
      public void process(String key, Context context, Iterable<Event> events, Collector<Event> out) throws IOException {
        String seen = showsWatermark ? "w" + Trace.time(context.currentWatermark()) : "";
        out.collect(describe(key, context.window(), events, seen + firings(context.windowState(), context.globalState())));
      }
    };
  }

  /** Flink shows no watermark to a function over all keys. */
  ProcessAllWindowFunction<Event, Event, Window> unkeyed() {
    return new ProcessAllWindowFunction<>() {
      @Override
      public void process(Context context, Iterable<Event> events, Collector<Event> out) throws IOException {
        out.collect(describe("all", context.window(), events, firings(context.windowState(), context.globalState())));
      }
    };
  }

  private Event describe(String key, Window window, Iterable<Event> events, String seen) {
    var sum = new Event();
    for (Event event : events) sum = sum.plus(event, ordered);
    String bounds = window instanceof TimeWindow time ? "[" + time.getStart() + "," + time.getEnd() + ")" : "";
    return new Event(key, sum.value, bounds + seen + "{" + sum.label.replace(' ', '+') + "}");
  }

  private String firings(KeyedStateStore ofWindow, KeyedStateStore ofKey) throws IOException {
    return (countsPerWindow ? "#" + increment(ofWindow, "window") : "") + (countsPerKey ? "/" + increment(ofKey, "key") : "");
  }

  private static long increment(KeyedStateStore store, String name) throws IOException {
    var state = store.getState(new ValueStateDescriptor<>(name, Types.LONG));
    state.update(state.value() == null ? 1 : state.value() + 1);
    return state.value();
  }
}
