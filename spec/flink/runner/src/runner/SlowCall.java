package runner;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.api.functions.async.AsyncFunction;
import org.apache.flink.streaming.api.functions.async.ResultFuture;

/** An asynchronous call that gives back its event, one millisecond more than the event's value later. */
final class SlowCall implements AsyncFunction<Event, Event> {
  private record Call(long due, Event event, ResultFuture<Event> result) {}

  // Flink may copy a function, so the job reaches the calls through the class.
  private static final List<Call> calls = new ArrayList<>();
  private static long clock;

  static void reset() {
    calls.clear();
    clock = 0;
  }

  static void setClock(long time) {
    clock = time;
    for (Call call : calls) if (call.due <= time) call.result.complete(List.of(call.event));
    calls.removeIf(call -> call.due <= time);
  }

  @Override
  public void asyncInvoke(Event event, ResultFuture<Event> result) {
    calls.add(new Call(clock + event.value + 1, event, result));
  }
}
