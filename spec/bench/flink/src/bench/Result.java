package bench;

import org.apache.flink.api.java.tuple.Tuple3;

/** A key, a time and a value. */
public final class Result extends Tuple3<Integer, Long, Long> {
  public Result() {}

  Result(int key, long time, long value) {
    super(key, time, value);
  }

  /** The higher value, and of equals the lower key. */
  static Result better(Result a, Result b) {
    int order = Long.compare(b.f2, a.f2);
    return order > 0 || (order == 0 && b.f0 < a.f0) ? b : a;
  }
}
