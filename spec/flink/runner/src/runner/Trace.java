package runner;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.runtime.streamrecord.StreamElement;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** What a job emitted at each step of a scenario. */
final class Trace {
  private final List<List<List<Object>>> steps = new ArrayList<>();

  /** A time as JavaScript reads it, where the ends of time are infinite. */
  static Object time(long time) {
    if (time == Long.MAX_VALUE) return "Infinity";
    if (time == Long.MIN_VALUE) return "-Infinity";
    return time;
  }

  List<List<List<Object>>> steps() {
    return steps;
  }

  void beginStep() {
    steps.add(new ArrayList<>());
  }

  void output(StreamElement element) {
    if (element.isRecord()) add("record", element.asRecord());
    else if (element.isWatermark()) add(List.of("watermark", time(element.asWatermark().getTimestamp())));
    else add(List.of(element.asWatermarkStatus().isIdle() ? "idle" : "active"));
  }

  void late(StreamElement element) {
    if (element.isRecord()) add("late", element.asRecord());
  }

  private void add(String kind, StreamRecord<Event> record) {
    Event event = record.getValue() == null ? new Event("null", 0, "") : record.getValue();
    add(List.of(kind, record.hasTimestamp() ? time(record.getTimestamp()) : "none", event.key, event.value, event.label));
  }

  private void add(List<Object> emission) {
    steps.get(steps.size() - 1).add(emission);
  }
}
