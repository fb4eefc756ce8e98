package runner;

import static runner.Pipelines.millis;

import java.util.Collection;
import java.util.List;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.windowing.assigners.*;
import org.apache.flink.streaming.api.windowing.triggers.EventTimeTrigger;
import org.apache.flink.streaming.api.windowing.triggers.Trigger;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.api.windowing.windows.Window;
import org.apache.flink.util.TaggedUnion;

final class Assigners {
  @SuppressWarnings("unchecked")
  static WindowAssigner<Object, Window> of(JsonNode settings, boolean byClock) {
    var size = millis(settings, "size");
    var slide = millis(settings, "slide");
    var offset = millis(settings, "offset");
    var gap = millis(settings, "gap");
    long unit = gap.toMillis();
    SessionWindowTimeGapExtractor<Object> gapOf = element -> unit * (1 + eventOf(element).value % 3);

    WindowAssigner<?, ?> assigner = switch (settings.get("type").asText()) {
      case "tumbling" ->
          byClock ? TumblingProcessingTimeWindows.of(size, offset) : TumblingEventTimeWindows.of(size, offset);
      case "sliding" ->
          byClock ? SlidingProcessingTimeWindows.of(size, slide, offset) : SlidingEventTimeWindows.of(size, slide, offset);
      case "session" -> byClock ? ProcessingTimeSessionWindows.withGap(gap) : EventTimeSessionWindows.withGap(gap);
      case "dynamicSession" ->
          byClock ? ProcessingTimeSessionWindows.withDynamicGap(gapOf) : EventTimeSessionWindows.withDynamicGap(gapOf);
      case "global" -> GlobalWindows.create();
      case "endOfStream" -> GlobalWindows.createWithEndOfStreamTrigger();
      case "custom" -> new Nested(size.toMillis());
      case "customMerging" -> new Around(unit);
      default -> throw Pipelines.unknown(settings);
    };
    return (WindowAssigner<Object, Window>) assigner;
  }

  /** A window join shows its assigner each event wrapped with its side. */
  private static Event eventOf(Object element) {
    return (Event) (element instanceof TaggedUnion<?, ?> sided ? sided.isOne() ? sided.getOne() : sided.getTwo() : element);
  }

  /** A user's own: none, one or two windows by the record's value, with the same start. */
  private static final class Nested extends TumblingEventTimeWindows {
    private final long size;

    Nested(long size) {
      super(size, 0, WindowStagger.ALIGNED);
      this.size = size;
    }

    @Override
    public Collection<TimeWindow> assignWindows(Object event, long timestamp, WindowAssignerContext context) {
      long start = timestamp - Math.floorMod(timestamp, size);
      var windows = List.of(new TimeWindow(start, start + size), new TimeWindow(start, start + 2 * size));
      return windows.subList(0, (int) (((Event) event).value % 3));
    }
  }

  /** A user's own merging windows, which also reach back from the record. */
  private static final class Around extends MergingWindowAssigner<Event, TimeWindow> {
    private final long gap;

    Around(long gap) {
      this.gap = gap;
    }

    @Override
    public Collection<TimeWindow> assignWindows(Event event, long timestamp, WindowAssignerContext context) {
      return List.of(new TimeWindow(timestamp - event.value % 3, timestamp + gap));
    }

    @Override
    public void mergeWindows(Collection<TimeWindow> windows, MergeCallback<TimeWindow> callback) {
      TimeWindow.mergeWindows(windows, callback);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Trigger<Event, TimeWindow> getDefaultTrigger() {
      return (Trigger<Event, TimeWindow>) (Trigger<?, ?>) EventTimeTrigger.create();
    }

    @Override
    public TypeSerializer<TimeWindow> getWindowSerializer(ExecutionConfig config) {
      return new TimeWindow.Serializer();
    }

    @Override
    public boolean isEventTime() {
      return true;
    }
  }
}
