package bench;

import org.apache.flink.api.java.tuple.Tuple2;

/**
 * A key and a value: all that a job sends through its shuffle, beside the timestamp that Flink carries itself. Tuples
 * have the fastest of Flink's own serializers.
 */
public final class Reading extends Tuple2<Integer, Integer> {
  public Reading() {}

  Reading(int key, int value) {
    super(key, value);
  }

  /** The higher value, and of equals the lower key. */
  static Reading better(Reading a, Reading b) {
    int order = Integer.compare(b.f1, a.f1);
    return order > 0 || (order == 0 && b.f0 < a.f0) ? b : a;
  }
}
