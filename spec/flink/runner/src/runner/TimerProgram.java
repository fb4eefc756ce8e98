package runner;

import java.io.Serializable;
import java.time.Duration;
import java.util.TreeMap;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.*;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.TimeDomain;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.co.KeyedCoProcessFunction;
import org.apache.flink.util.Collector;

/** A process function that keeps each kind of state, and sets or clears the timer that a record's value picks. */
final class TimerProgram implements Serializable {
  private final JsonNode settings;
  private transient ValueState<Long> sum;
  private transient ListState<String> labels;
  private transient MapState<String, Long> lastBySide;

  TimerProgram(JsonNode settings) {
    this.settings = settings;
  }

  KeyedProcessFunction<String, Event, Event> keyed() {
    return new KeyedProcessFunction<>() {
      @Override
      public void open(OpenContext context) {
        declareState(getRuntimeContext());
      }

      @Override
      public void processElement(Event event, Context context, Collector<Event> out) throws Exception {
        out.collect(onValue("only", event, context.timestamp(), context.timerService()));
      }

      @Override
      public void onTimer(long time, OnTimerContext context, Collector<Event> out) throws Exception {
        out.collect(onTime(context.getCurrentKey(), time, context.timeDomain(), context.timerService()));
      }
    };
  }

  KeyedCoProcessFunction<String, Event, Event, Event> connected() {
    return new KeyedCoProcessFunction<>() {
      @Override
      public void open(OpenContext context) {
        declareState(getRuntimeContext());
      }

      @Override
      public void processElement1(Event event, Context context, Collector<Event> out) throws Exception {
        out.collect(onValue("left", event, context.timestamp(), context.timerService()));
      }

      @Override
      public void processElement2(Event event, Context context, Collector<Event> out) throws Exception {
        out.collect(onValue("right", event, context.timestamp(), context.timerService()));
      }

      @Override
      public void onTimer(long time, OnTimerContext context, Collector<Event> out) throws Exception {
        out.collect(onTime(context.getCurrentKey(), time, context.timeDomain(), context.timerService()));
      }
    };
  }

  private void declareState(RuntimeContext runtime) {
    var total = new ValueStateDescriptor<>("sum", Types.LONG);
    if (settings.has("ttl")) {
      total.enableTimeToLive(StateTtlConfig.newBuilder(Duration.ofMillis(settings.get("ttl").asLong())).build());
    }
    sum = runtime.getState(total);
    labels = runtime.getListState(new ListStateDescriptor<>("labels", Types.STRING));
    lastBySide = runtime.getMapState(new MapStateDescriptor<>("lastBySide", Types.STRING, Types.LONG));
  }

  private Event onValue(String side, Event event, long timestamp, TimerService timers) throws Exception {
    sum.update(total() + event.value);
    labels.add(event.label);
    lastBySide.put(side, event.value);

    JsonNode actions = settings.get("actions");
    JsonNode action = actions.get((int) (event.value % actions.size()));
    boolean byClock = action.get("domain").asText().equals("processing");
    long time = (byClock ? timers.currentProcessingTime() : timestamp) + action.get("delay").asLong();
    if (action.path("clears").asBoolean()) {
      if (byClock) timers.deleteProcessingTimeTimer(time);
      else timers.deleteEventTimeTimer(time);
    } else {
      set(timers, byClock, time);
    }
    return new Event(event.key, total(), side + ":" + event.label + "w" + Trace.time(timers.currentWatermark()));
  }

  private Event onTime(String key, long time, TimeDomain domain, TimerService timers) throws Exception {
    boolean byClock = domain == TimeDomain.PROCESSING_TIME;
    JsonNode repeat = settings.path("repeat");
    if (!repeat.isMissingNode() && time < repeat.get("until").asLong()) set(timers, byClock, time + repeat.get("every").asLong());

    var last = new TreeMap<String, Long>();
    lastBySide.entries().forEach(entry -> last.put(entry.getKey(), entry.getValue()));
    String label = (byClock ? "clock" : "timer") + time + "w" + Trace.time(timers.currentWatermark())
        + "{" + String.join("+", labels.get()) + "}" + last.toString().replace(" ", "");
    labels.clear();
    lastBySide.remove("left");
    return new Event(key, total(), label);
  }

  private long total() throws Exception {
    return sum.value() == null ? 0 : sum.value();
  }

  private static void set(TimerService timers, boolean byClock, long time) {
    if (byClock) timers.registerProcessingTimeTimer(time);
    else timers.registerEventTimeTimer(time);
  }
}
