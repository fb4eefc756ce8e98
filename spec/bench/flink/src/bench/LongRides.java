package bench;

import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Takes each event's ride and kind, and emits the rides that last longer than the limit. */
final class LongRides extends KeyedProcessFunction<Integer, Reading, Result> {
  private final long limit;
  /** The time and kind of the ride's event that came first. */
  private transient ValueState<Tuple2<Long, Integer>> first;

  LongRides(long limit) {
    this.limit = limit;
  }

  @Override
  public void open(OpenContext context) {
    first = getRuntimeContext().getState(new ValueStateDescriptor<>("first", Types.TUPLE(Types.LONG, Types.INT)));
  }

  @Override
  public void processElement(Reading ride, Context context, Collector<Result> out) throws Exception {
    long time = context.timestamp();
    var earlier = first.value();
    if (earlier == null) {
      first.update(Tuple2.of(time, ride.f1));
      context.timerService().registerEventTimeTimer(time + limit);
      return;
    }
    first.clear();
    context.timerService().deleteEventTimeTimer(earlier.f0 + limit);
    if (Math.abs(time - earlier.f0) > limit) out.collect(new Result(ride.f0, 0, 0));
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Result> out) throws Exception {
    if (first.value().f1 == Event.RIDE_START) out.collect(new Result(context.getCurrentKey(), 0, 0));
    first.clear();
  }
}
