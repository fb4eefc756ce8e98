package runner;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** What every stream carries. The label says what went into a result. It is a POJO, for `minBy("value")`. */
public final class Event {
  static final TypeInformation<Event> TYPE = TypeInformation.of(Event.class);

  public String key;
  public long value;
  public String label;

  /** The sum of no events. Its key sorts after every other. */
  public Event() {
    this("~", 0, "");
  }

  Event(String key, long value, String label) {
    this.key = key;
    this.value = value;
    this.label = label;
  }

  /** Adds the values and lists the labels: as they came if `ordered`, or else sorted, which makes it commutative. */
  Event plus(Event other, boolean ordered) {
    var labels = Arrays.stream((label + " " + other.label).trim().split(" +"));
    return new Event(
        key.compareTo(other.key) <= 0 ? key : other.key,
        value + other.value,
        (ordered ? labels : labels.sorted()).collect(Collectors.joining(" ")));
  }

  static double distance(Event from, Event to) {
    return to.value - from.value;
  }
}
