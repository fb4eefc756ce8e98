package runner;

import static runner.Pipelines.keyed;
import static runner.Pipelines.millis;
import static runner.Pipelines.tapLate;

import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.JoinFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.co.ProcessJoinFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

final class Joins {
  private static final OutputTag<Event> LATE_LEFT = new OutputTag<>("late left", Event.TYPE);
  private static final OutputTag<Event> LATE_RIGHT = new OutputTag<>("late right", Event.TYPE);
  private static final Event MISSING = new Event("~", 0, "-");

  static DataStream<Event> interval(DataStream<Event> left, DataStream<Event> right, JsonNode settings) {
    var pairs = keyed(left)
        .intervalJoin(keyed(right))
        .between(millis(settings, "from"), millis(settings, "to"))
        .sideOutputLeftLateData(LATE_LEFT)
        .sideOutputRightLateData(LATE_RIGHT)
        .process(
            new ProcessJoinFunction<Event, Event, Event>() {
              @Override
              public void processElement(Event first, Event second, Context context, Collector<Event> out) {
                out.collect(pair(first, second));
              }
            },
            Event.TYPE);
    return tapLate(tapLate(pairs, LATE_LEFT), LATE_RIGHT);
  }

  /** Flink's window join is inner only. Its users write the outer ones with coGroup. */
  static DataStream<Event> window(DataStream<Event> left, DataStream<Event> right, JsonNode settings) {
    var assigner = Assigners.of(settings.get("assigner"), false);
    String kind = settings.get("kind").asText();
    if (kind.equals("inner")) {
      return left.join(right)
          .where(event -> event.key, Types.STRING)
          .equalTo(event -> event.key, Types.STRING)
          .window(assigner)
          .allowedLateness(millis(settings, "allowedLateness"))
          .apply((JoinFunction<Event, Event, Event>) Joins::pair, Event.TYPE);
    }
    return left.coGroup(right)
        .where(event -> event.key, Types.STRING)
        .equalTo(event -> event.key, Types.STRING)
        .window(assigner)
        .allowedLateness(millis(settings, "allowedLateness"))
        .apply(outerJoin(!kind.equals("right"), !kind.equals("left")), Event.TYPE);
  }

  private static CoGroupFunction<Event, Event, Event> outerJoin(boolean keepsLeft, boolean keepsRight) {
    return (lefts, rights, out) -> {
      lefts.forEach(left -> rights.forEach(right -> out.collect(pair(left, right))));
      if (keepsLeft && !rights.iterator().hasNext()) lefts.forEach(left -> out.collect(pair(left, MISSING)));
      if (keepsRight && !lefts.iterator().hasNext()) rights.forEach(right -> out.collect(pair(MISSING, right)));
    };
  }

  private static Event pair(Event left, Event right) {
    return new Event(left == MISSING ? right.key : left.key, left.value + right.value, left.label + "&" + right.label);
  }
}
