package bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** One event of the file that events/file.js writes. The kinds are those of events/streams.js. */
public final class Event {
  static final int LEFT = 0, RIGHT = 1;
  static final int RIDE_START = 0;
  static final int PERSON = 0, AUCTION = 1, BID = 2;

  private static final int BYTES = 24;

  public long time;
  public int kind;
  public int key;
  public int user;
  public int value;

  static Event[] readAll(Path path) throws IOException {
    var bytes = ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN);
    var events = new Event[bytes.remaining() / BYTES];
    for (int index = 0; index < events.length; index++) {
      var event = events[index] = new Event();
      event.time = (long) bytes.getDouble();
      event.kind = bytes.getInt();
      event.key = bytes.getInt();
      event.user = bytes.getInt();
      event.value = bytes.getInt();
    }
    return events;
  }
}
